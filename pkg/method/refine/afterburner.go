package refine

import (
	"cmp"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// afterburner keeps the offers that lose nothing once all better offers are taken.
func (j *jet) afterburner() {
	salt := uint32(j.random.Uint64())
	j.work += int64(len(j.parts)/16) + parallel.Sum(j.Threads, len(j.candidates), 1, func(worker, chunk, _ int) (work int64) {
		l, kept := j.linksOf(worker), j.candidates[chunk][:0]
		for block := range slices.Chunk(j.candidates[chunk], arcs.BlockLength) {
			for i, gain := range j.gainsInTurn(l, &j.rivals[worker], block, salt) {
				if gain >= 0 {
					kept = append(kept, block[i])
				}
			}
			work += 2 * int64(len(l.Targets)+4*len(block))
		}
		j.candidates[chunk] = kept
		return work
	})
}

// afterburnerByTrial is afterburner for any objective: it makes all the moves in the
// order of their gains, sees which of them lose, and takes all back.
func (j *jet) afterburnerByTrial() {
	all, start := slices.Concat(j.candidates...), len(j.journal)
	random.Shuffle(j.random, all)
	slices.SortStableFunc(all, func(a, b move) int { return cmp.Compare(j.ratings[b.vertex].gain(), j.ratings[a.vertex].gain()) })
	for _, candidate := range all {
		before := j.cost
		if j.move(candidate.vertex, candidate.part); j.cost > before {
			j.isCandidate.remove(candidate.vertex)
		}
	}
	j.rollBack(start)
	for chunk, candidates := range j.candidates {
		j.candidates[chunk] = slices.DeleteFunc(candidates, func(m move) bool { return !j.isCandidate.has(m.vertex) })
	}
}

// rivals holds the neighbours of some candidates that are candidates too, for one thread.
type rivals struct {
	places, vertices, parts []int32
	ratings                 []rating
	gains                   []int64
	_                       [64]byte // keeps the next thread's off the cache line
}

// gainsInTurn is the gain of each offer if the neighbours that gain more, or as much
// and come first by lot, move before it.
func (j *jet) gainsInTurn(l *affinities, w *rivals, offers []move, salt uint32) []int64 {
	vertices, gains := arcs.Sized(&l.found, len(offers)), arcs.Sized(&w.gains, len(offers))
	for i, offer := range offers {
		vertices[i], gains[i] = offer.vertex, j.ratings[offer.vertex].gain()
	}
	l.Load(j.Graph, vertices)
	places, count := arcs.Sized(&w.places, len(l.Targets)+1), int64(0)
	for arc, u := range l.Targets {
		places[count] = int32(arc)
		count += j.isCandidate.bit(u)
	}
	places[count] = int32(len(l.Targets))
	neighbours := arcs.Gather(&w.vertices, l.Targets, places[:count])
	parts, ratings := arcs.Gather(&w.parts, j.parts, neighbours), arcs.Gather(&w.ratings, j.ratings, neighbours)
	lot, at := func(v int32) uint32 { return (uint32(v) ^ salt) * 0x9e3779b1 }, 0
	for i, offer := range offers {
		from, to, first, ownLot := j.parts[offer.vertex], offer.part, gains[i], lot(offer.vertex)
		for end := int32(l.Start(i + 1)); places[at] < end; at++ {
			r := &ratings[at]
			weight := l.Weights.At(int(places[at])) & ((first - r.gain() - int64(oneIf(lot(neighbours[at]) < ownLot))) >> 63)
			gains[i] += weight&equalMask(r.target, to) - weight&equalMask(r.target, from) - weight&equalMask(parts[at], to) + weight&equalMask(parts[at], from)
		}
	}
	return gains
}
