package refine

import (
	"cmp"
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
)

// A JetRound is one run of Jet refinement.
type JetRound struct {
	// Temperature is the share of its inner edge weight that a vertex may offer to lose.
	Temperature float64
	// Patience is how many steps in a row may fail to improve the cut by 0.1%.
	Patience int
}

// Jet refines by the method of Gilbert, Madduri, Boman and Rajamanickam. In each
// step many vertices move at once, with no regard to the bounds, and eviction and
// refilling then restore them. So a vertex that gains much can enter a full part, and one
// that loses little leaves in its place. It ends at the best partition that it met.
func (s *State) Jet(ctx context.Context, round JetRound, budget Budget) {
	const mostSteps = 200
	j := newJet(s, round.Temperature)
	s.checkpoint()
	best, meter := s.Score(), s.newMeter(budget)
	for step, fruitless := 0, 0; step < mostSteps && fruitless < round.Patience && ctx.Err() == nil; step++ {
		moved := j.step(step)
		s.restoreBounds(false)
		fruitless++
		if score := s.Score(); !best.Better(score) {
			if score.compareBounds(best) < 0 || score.Cut < best.Cut-best.Cut/1000 {
				fruitless = 0
			}
			best = score
			s.checkpoint()
		}
		if !meter.pays(s.work, best.Cut) || moved == 0 && j.idle {
			break
		}
		j.idle = moved == 0
	}
	s.rollBack(0)
}

// usualCostShare is the share of a full part's toll that is charged when there is no flood.
// The whole toll would stop the slow drift by which good cuts form.
const usualCostShare = 0.3

type jet struct {
	*State
	temperature   float64
	isCandidate   bitset
	locked        bitset // those that moved in the last step, and sit this one out
	candidates    [][]move
	evictionCosts []float64 // by part
	// idle says that the last step moved nothing. After two such, no step would.
	idle bool
}

func newJet(s *State, temperature float64) *jet {
	n := len(s.parts)
	return &jet{State: s, temperature: temperature, isCandidate: newBitset(n), locked: newBitset(n), evictionCosts: make([]float64, s.K())}
}

// step makes the moves of the step of that number, and counts them.
func (j *jet) step(number int) (moved int) {
	if j.refresh(number%4 == 0); number%4 == 0 {
		j.estimateEvictionCosts()
	}
	j.findCandidates()
	j.limitInflow()
	if j.objective == nil {
		j.afterburner()
	} else {
		j.afterburnerByTrial()
	}
	return j.apply()
}

// findCandidates lists the vertices that would gain, or lose little, by moving to their best other part.
func (j *jet) findCandidates() {
	clear(j.isCandidate)
	collect(j.State, &j.candidates, func(worker, lo, hi int, candidates []move) []move {
		l := j.linksOf(worker)
		for v := range j.boundary.within(lo, hi) {
			r := &j.ratings[v]
			if !j.passesFilter(r) || j.locked.has(v) || j.Pinned(v) {
				continue
			}
			if r.stale {
				j.rate(l, v)
			}
			if r.target == nowhere {
				j.boundary.remove(v)
			} else if j.passesFilter(r) && j.outweighsEviction(v, usualCostShare) {
				j.isCandidate.add(v)
				candidates = append(candidates, move{v, r.target})
			}
		}
		return candidates
	})
}

func (j *jet) passesFilter(r *rating) bool {
	return r.gain() >= 0 || float64(1-r.gain()) <= j.temperature*float64(r.inner)
}

// afterburner keeps the offers that lose nothing once all better offers are taken.
func (j *jet) afterburner() {
	salt := uint32(j.random.Uint64())
	j.work += int64(len(j.parts)/16) + parallel.Sum(j.Threads, len(j.candidates), 1, func(_, chunk, _ int) (work int64) {
		kept := j.candidates[chunk][:0]
		for _, candidate := range j.candidates[chunk] {
			work += 2 * int64(j.Graph.Degree(candidate.vertex)+4)
			if j.gainInTurn(candidate, salt) >= 0 {
				kept = append(kept, candidate)
			}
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

// gainInTurn is the gain of an offer if the neighbours that gain more, or as much
// and come first by lot, move before it.
func (j *jet) gainInTurn(candidate move, salt uint32) int64 {
	tieBreak := func(v int32) uint32 { return (uint32(v) ^ salt) * 0x9e3779b1 }
	v, to := candidate.vertex, candidate.part
	from, first := j.parts[v], j.ratings[v].gain()
	gain := first
	targets, weights := j.Graph.Arcs(v)
	for i, u := range targets {
		if !j.isCandidate.has(u) {
			continue
		}
		if r := &j.ratings[u]; r.gain() > first || r.gain() == first && tieBreak(u) < tieBreak(v) {
			weight, was := weights.At(i), j.parts[u]
			gain += weight&equalMask(r.target, to) - weight&equalMask(r.target, from)
			gain -= weight&equalMask(was, to) - weight&equalMask(was, from)
		}
	}
	return gain
}

func (j *jet) apply() (moved int) {
	clear(j.locked)
	for _, chunk := range j.candidates {
		for _, candidate := range chunk {
			if v := candidate.vertex; j.admissible(v, candidate.part) && j.tryMove(v, candidate.part) {
				j.locked.add(v)
				moved++
			}
		}
	}
	return moved
}
