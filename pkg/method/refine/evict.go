package refine

import (
	"cmp"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// An evictor moves vertices out of overloaded parts, those first that lose the
// least cut for the weight that they take along.
type evictor struct {
	*State
	roomiest []int32 // the parts, by their room at the start of a round
	// thresholds holds by part the least urgency worth queueing; +Inf if it is not overloaded.
	thresholds []float64
	salt       uint64
}

// Balance lowers the overload and then the shortfall, as far as moves of single vertices can, within the
// move budget. With one column of unit weights and no budget, that is to nothing.
func (s *State) Balance() {
	s.restoreBounds(true)
	s.checkpoint()
}

// restoreBounds evicts and refills. With several columns each may undo a little of
// the other's work, so they take turns. Unless thorough is set, it empties no part
// and looks only at likely vertices.
func (s *State) restoreBounds(thorough bool) {
	const mostTurns = 8
	fewest := int64(1)
	if thorough {
		fewest = 0
	}
	s.evict(fewest)
	for turn := 0; turn < mostTurns && !s.tracker.Filled(); turn++ {
		before := len(s.journal)
		if s.refill(thorough, turn < mostTurns-1); s.tracker.Balanced() || len(s.journal) == before {
			return
		}
		s.evict(fewest)
	}
}

// evict leaves each part at least that many vertices.
func (s *State) evict(fewest int64) {
	if s.tracker.Balanced() {
		return
	}
	const mostRounds = 12
	e := evictor{State: s, roomiest: make([]int32, s.K()), thresholds: make([]float64, s.K())}
	for part := range e.roomiest {
		e.roomiest[part] = int32(part)
	}
	for round := 0; round < mostRounds && !s.tracker.Balanced(); round++ {
		if moved := e.round(reachOf(round), fewest); moved == 0 && round >= firstFullRound {
			return
		}
	}
}

// round finds vertices that weigh about reach times the overload, and moves them while their parts are
// overloaded. If they are many, slices of them are planned apart, each as if all the room were its own.
// Where the room was gone they plan again, and at last all plan as one.
func (e *evictor) round(reach float64, fewest int64) (moved int) {
	const fewestForThreads, mostTries = 512, 4
	e.salt = e.random.Uint64()
	e.setThresholds(reach)
	candidates := e.scan(slices.Min(e.thresholds), e.candidate)
	for try := 0; try < mostTries && len(candidates) >= fewestForThreads && len(e.Limits) == 1 && !e.inPlace(); try++ {
		plans := e.divide(candidates)
		moved += e.carryOut(plans, fewest)
		candidates = candidates[:0]
		for _, p := range plans {
			if e.tracker.Overloaded(p.part) {
				candidates = append(candidates, slices.DeleteFunc(p.candidates, func(c scored) bool { return e.parts[c.vertex] != p.part })...)
			}
		}
	}
	if len(candidates) == 0 {
		return moved
	}
	return moved + e.carryOut([]plan{{part: nowhere, candidates: candidates}}, fewest)
}

// divide slices each part's candidates, and its overload in proportion.
func (e *evictor) divide(candidates []scored) (plans []plan) {
	const longestSlice = 1 << 12
	for part, own := range e.byPart(candidates) {
		for slice := range slices.Chunk(own, max(len(own)/(len(own)/longestSlice+1)+1, 1)) {
			share := float64(len(slice)) / float64(len(own))
			plans = append(plans, plan{part: int32(part), candidates: slice, tolerated: (1 - share) * e.tracker.Excess(int32(part))})
		}
	}
	return plans
}

// carryOut drafts the plans at once, makes those of their moves that still fit, and counts them.
func (e *evictor) carryOut(plans []plan, fewest int64) (moved int) {
	slices.SortStableFunc(e.roomiest, func(a, b int32) int { return cmp.Compare(e.tracker.Room(b), e.tracker.Room(a)) })
	parallel.Each(e.Threads, len(plans), func(worker, i int) { e.draft(e.draftOf(worker), &plans[i]) })
	for i := range plans {
		p := &plans[i]
		e.work += p.work
		for _, m := range p.moves {
			v, from := m.vertex, e.parts[m.vertex]
			if p.part != nowhere && (from != p.part || !e.tracker.Overloaded(from)) {
				continue // another slice has seen to it
			}
			if (p.part == nowhere || e.tracker.Fits(v, m.part)) && e.counts[from] > fewest && e.affordable(v, m.part) && e.tryBook(v, m.part) {
				moved++
			} else {
				p.candidates = append(p.candidates, scored{v, from, math.Inf(1)}) // to be rated at once
			}
		}
	}
	e.settle()
	return moved
}

// priority ranks the move of v out of its part by gain for weight, with ties broken
// by lot. It is NaN, which passes no comparison, if the move would not help.
func (e *evictor) priority(tracker *balance.Tracker, v, from int32, gain int64) float64 {
	removed := tracker.ExcessRemoved(v, from)
	if removed == 0 {
		return math.NaN()
	}
	return gainForWeight(gain, removed, uint64(v)^e.salt)
}

// candidate guesses the priority of v from its rating. It leaves out one below its part's threshold.
func (e *evictor) candidate(_ *affinities, v int32) (int32, float64) {
	from := e.parts[v]
	if threshold := e.thresholds[from]; threshold <= math.MaxFloat64 {
		r := &e.ratings[v]
		gain := -r.inner
		if r.target != nowhere && e.tracker.Fits(v, r.target) {
			gain = r.gain()
		}
		if priority := e.priority(e.tracker, v, from, gain); priority >= threshold {
			return from, priority
		}
	}
	return nowhere, 0
}

// setThresholds finds from a sample how far down each overloaded part must look.
func (e *evictor) setThresholds(reach float64) {
	for part := range int32(e.K()) {
		if e.thresholds[part] = math.Inf(1); e.tracker.Overloaded(part) {
			e.thresholds[part] = math.Inf(-1)
		}
	}
	if math.IsInf(reach, 1) {
		return
	}
	sample, stride := e.sample(e.candidate)
	for part := range int32(e.K()) {
		if e.tracker.Overloaded(part) {
			relief := func(v int32) float64 { return e.tracker.ExcessRemoved(v, part) }
			e.thresholds[part] = thresholdOf(sample[part], reach*e.tracker.Excess(part)/float64(stride), relief)
		}
	}
}
