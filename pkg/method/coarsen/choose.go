package coarsen

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// fairScore is the least share of its best score that a vertex settles for.
const fairScore = 0.1

// A chooser is the scratch space of one thread.
type chooser struct {
	candidates []candidate
	sums
	loads []int64 // gathered only to warm the cache
	arcs.Block
}

var spareChoosers parallel.Pool[chooser]

// chooseAll makes the wishes of some vertices of a batch.
func (p *propagation) chooseAll(w *chooser, b *batch, lo, hi int, seed uint64) {
	vertices, wishes, owns, loads := b.vertices[lo:hi], b.wishes[lo:hi], b.owns[lo:hi], p.columns[0].loads
	w.Load(p.g, vertices)
	labels := w.Look(p.labels)
	for i, v := range vertices {
		owns[i] = p.labels[v]
	}
	for i, own := range owns {
		b.ownLoads[lo+i] = loads[own]
	}
	if p.weigh && len(loads) > cachedLoads {
		arcs.Gather(&w.loads, loads, labels)
	}
	cached := p.weigh || p.local
	rank := func(i int) []candidate {
		first, end := w.Span(i)
		w.reset(end-first, len(p.labels))
		w.add(labels[first:end], w.WeightsIn(first, end))
		return p.rank(w, vertices[i], uint32(random.Hash(seed, vertices[i])))
	}
	for i, v := range vertices {
		candidates := rank(i)
		best, most := bestOf(candidates, owns[i])
		if cached && best != owns[i] && !p.admits(best, v) {
			best = p.nextBest(candidates, v, most)
		}
		wishes[i] = best
	}
	if !cached { // the loads must be fetched first, and few clusters are full
		arcs.Gather(&w.loads, loads, wishes)
		for i, v := range vertices {
			if wishes[i] != owns[i] && !p.admits(wishes[i], v) {
				candidates := rank(i)
				_, most := bestOf(candidates, owns[i])
				wishes[i] = p.nextBest(candidates, v, most)
			}
		}
	}
	for i, own := range owns {
		if wishes[i] == own {
			wishes[i], owns[i] = none, none
		}
	}
}

// A level of up to this many vertices has its loads in a core's cache.
const cachedLoads = 1 << 15

func bestOf(candidates []candidate, own int32) (best int32, most uint64) {
	best = own
	for _, c := range candidates {
		if c.score > most {
			best, most = c.label, c.score
		}
	}
	return best, most
}

// nextBest is the cluster for a vertex whose best one, of that score, is full. It does better alone than in a poor one.
func (p *propagation) nextBest(candidates []candidate, v int32, score uint64) int32 {
	own := p.labels[v]
	best, most := own, math.Float64bits(math.Float64frombits(score)*fairScore)
	for _, c := range candidates {
		if c.score > most && (c.label == own || p.admits(c.label, v)) {
			best, most = c.label, c.score
		}
	}
	return best
}

// A candidate's score is a float64 whose last bits are drawn by lot, so that the
// best is found without a branch.
type candidate struct {
	label int32
	score uint64
}

// score is (edge weight)^2 / (cluster weight). Dividing keeps a few heavy clusters from
// drawing in all around them. Dividing by more would join light vertices across the
// border of a community.
func (p *propagation) score(weight, load int64) float64 {
	score := float64(weight) * float64(weight)
	if p.weigh {
		score /= float64(max(load, 1))
	}
	return score
}

func withLot(score float64, lot uint32) uint64 {
	const drawn = 20
	return math.Float64bits(score)>>drawn<<drawn | uint64(lot>>(32-drawn))
}

func lotOf(label int32, salt uint32) uint32 { return (uint32(label) ^ salt) * 0x9e3779b1 }

// rank scores the clusters in the table.
func (p *propagation) rank(w *chooser, v int32, salt uint32) []candidate {
	if cap(w.candidates) < w.count {
		w.candidates = make([]candidate, 2*w.count)
	}
	candidates, loads := w.candidates[:w.count], p.columns[0].loads
	own, size := p.labels[v], p.columns[0].weights.At(int(v))
	for i := range candidates {
		label, weight := w.at(i)
		var load int64
		if p.weigh {
			if load = loads[label]; label != own {
				load += size
			}
		}
		lot := lotOf(label, salt)
		if p.lots != nil {
			lot = p.lots[label]
		}
		candidates[i] = candidate{label, withLot(p.score(weight, load), lot)}
	}
	return candidates
}
