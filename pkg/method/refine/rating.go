package refine

import (
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// A rating is what a vertex has to lose and to win by moving.
type rating struct {
	inner int64 // edge weight into its own part
	// outer is the edge weight into target, the best other part. Once a neighbour has
	// moved the rating is stale: outer is only an upper bound, and target a guess.
	outer  int64
	target int32
	stale  bool
}

func (r *rating) gain() int64 { return r.outer - r.inner }

// follow updates the rating of a vertex in that part, whose neighbour across an edge of that weight
// moves. It returns the weight if the neighbour joins the part. Masks stand in for branches, which
// would often be mispredicted.
func (r *rating) follow(part, from, to int32, weight int64) (joined int64) {
	joined = weight & equalMask(part, to)
	r.inner += joined - weight&equalMask(part, from)
	r.outer = min(r.outer+weight-joined, mostWeight)
	r.stale = true
	return joined
}

// gather finds the affinities of v, and returns the work that an objective took.
func (s *State) gather(l *affinities, v int32) (work int) {
	s.gatherEdges(l, v)
	return s.complete(l, v, s.parts[v], nowhere)
}

// gatherEdges finds the edge weight of v into each part, and returns the work that took.
func (s *State) gatherEdges(l *affinities, v int32) (work int) {
	switch {
	case s.Nets != nil:
		return 0 // the volume takes no notice of it
	case s.hubs.has(v):
		l.Set(s.hubs.row(v))
		return s.K()
	}
	targets, weights := l.Arcs(s.Graph, v)
	l.Gather(targets, weights, s.parts)
	return len(targets)
}

// complete turns edge weights into affinities, as rater.weigh does, and adds the edge
// that stands for the price of a move.
func (s *State) complete(l *affinities, v, own, also int32) (work int) {
	if l.rater != nil {
		work = l.weigh(l.Links, v, own, also)
	}
	if s.price > 0 && s.Previous[v] != method.Free {
		l.Add(s.Previous[v], s.movePenalty(v))
	}
	return work
}

// movePenalty is the price of moving v from its old part, rounded up or down by
// lot so that prices below the weight of one edge still count.
func (s *State) movePenalty(v int32) int64 {
	if s.Previous[v] == method.Free {
		return 0
	}
	return int64(s.price*float64(s.MoveCosts.At(int(v))) + random.Fraction(random.Hash(s.Seed, v)))
}

// rate makes the rating of v exact.
func (s *State) rate(l *affinities, v int32) {
	s.gather(l, v)
	s.rateBy(l, v)
}

// rateAll is rate for many vertices, whose list it spoils.
func (s *State) rateAll(l *affinities, vertices []int32) {
	others := vertices[:0]
	for _, v := range vertices {
		if s.Nets != nil || s.hubs.has(v) {
			s.rate(l, v)
		} else {
			others = append(others, v)
		}
	}
	for block := range arcs.Blocks(s.Graph, others) {
		l.Load(s.Graph, block)
		parts := l.Look(s.parts)
		for i, v := range block {
			lo, hi := l.Span(i)
			l.Sum(parts[lo:hi], l.WeightsIn(lo, hi))
			s.complete(l, v, s.parts[v], nowhere)
			s.rateBy(l, v)
		}
	}
}

func (s *State) rateBy(l *affinities, v int32) {
	own, outer, target := s.parts[v], int64(0), int32(nowhere)
	for _, part := range l.Parts() {
		if weight := l.To(part) &^ equalMask(part, own); weight > outer {
			outer, target = weight, part
		}
	}
	r := &s.ratings[v]
	r.inner, r.outer, r.target, r.stale = l.To(own), outer, target, false
	if l.rater != nil {
		kept := r.inner - l.stake(l.Links, own, target)
		r.inner, r.outer = r.inner-kept, r.outer-kept
	}
}

// bestFit is the part, other than from, that v has most links to and fits, or
// nowhere. Ties go to the part with more room.
func bestFit(l *affinities, tracker *balance.Tracker, v, from int32) int32 {
	best, most := int32(nowhere), int64(0)
	for _, part := range l.Parts() {
		weight := l.To(part)
		if weight >= most && part != from && tracker.Fits(v, part) && (weight > most || tracker.Room(part) > tracker.Room(best)) {
			best, most = part, weight
		}
	}
	return best
}

// isFirst takes the true key of v, which has just left the queue under a guess. It
// reports whether v still comes first, and else puts it back.
func isFirst(waiting *queue.Queue, v int32, key float64) bool {
	if waiting.Len() > 0 {
		if _, next := waiting.Top(); key < next {
			waiting.Set(v, key)
			return false
		}
	}
	return true
}

// worthRequeueing leaves out hubs where rating one again for each neighbour that moves
// would cost too much: if the parts are many, or it takes a pass over its nets.
func (s *State) worthRequeueing(v int32) bool {
	const manyParts = 128
	return s.K() <= manyParts && s.Nets == nil || !s.hubs.has(v)
}
