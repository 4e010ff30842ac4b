package initial

import (
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// A Bisection is a partition into the sides 0 and 1.
type Bisection struct {
	Sides    []int32
	overload float64
	cut      int64
}

// Better reports whether b has less overload than other, or as much and less cut.
func (b Bisection) Better(other Bisection) bool {
	return b.overload < other.overload || b.overload == other.overload && b.cut < other.cut
}

// twoWay is Fiduccia and Mattheyses's refinement of a bisection. Its arrays serve
// every level of a hierarchy.
type twoWay struct {
	method.Problem
	Bisection
	tracker *balance.Tracker
	gains   []int64
	degrees []int64
	locked  []bool
	waiting [2]*queue.Queue
	moved   []int32
}

func newTwoWay(n int) *twoWay {
	return &twoWay{gains: make([]int64, n), degrees: make([]int64, n), locked: make([]bool, n), waiting: [2]*queue.Queue{queue.New(n), queue.New(n)}}
}

// refine improves sides in place.
func (t *twoWay) refine(p method.Problem, sides []int32) Bisection {
	const mostPasses = 5
	t.Problem, t.tracker = p, balance.NewTracker(p.Graph, sides, p.Limits, 1)
	t.Bisection = Bisection{Sides: sides, overload: t.tracker.Overload()}
	for v, side := range sides {
		var degree, across int64
		targets, weights := p.Graph.Arcs(int32(v))
		for i, u := range targets {
			degree += weights.At(i)
			across += weights.At(i) * int64(side^sides[u])
		}
		t.gains[v], t.degrees[v], t.locked[v] = 2*across-degree, degree, p.Pinned(int32(v))
		t.cut += across * int64(side)
	}
	for range mostPasses {
		if !t.pass() {
			break
		}
	}
	return t.Bisection
}

// pass moves each vertex at most once, returns to the best point, and reports
// whether that is better than the start. A move may overload a side, which then
// has to make the next.
func (t *twoWay) pass() bool {
	for v, side := range t.Sides {
		if !t.locked[v] && (t.gains[v] > -t.degrees[v] || (t.overload > 0 || t.degrees[v] == 0) && t.tracker.Size(int32(v)) > 0) {
			t.waiting[side].Set(int32(v), float64(t.gains[v]))
		}
	}
	best, kept := t.Bisection, 0
	patience := min(max(len(t.Sides)/8, 12), 100)
	for t.moved = t.moved[:0]; len(t.moved)-kept < patience; {
		side := t.nextSide()
		if t.waiting[side].Len() == 0 {
			break
		}
		v := t.waiting[side].Pop()
		if t.overload > 0 && len(t.Limits) > 1 && t.tracker.ExcessAdded(v, 1-side) >= t.tracker.ExcessRemoved(v, side) {
			continue // it is heavy in the wrong column
		}
		t.locked[v], t.moved = true, append(t.moved, v)
		t.flip(v, true)
		if t.Better(best) {
			best, kept = t.Bisection, len(t.moved)
		}
	}
	for _, v := range t.moved[kept:] {
		t.flip(v, false)
	}
	for _, v := range t.moved {
		t.locked[v] = false
	}
	t.waiting[0].Clear()
	t.waiting[1].Clear()
	return kept > 0
}

// nextSide is the more overloaded side, or else the one with the better move.
func (t *twoWay) nextSide() int32 {
	second := t.tracker.Room(1) < t.tracker.Room(0)
	if t.tracker.Balanced() {
		if t.waiting[0].Len() == 0 || t.waiting[1].Len() == 0 {
			second = t.waiting[0].Len() == 0
		} else {
			_, first := t.waiting[0].Top()
			_, other := t.waiting[1].Top()
			second = other > first || other == first && second
		}
	}
	if second {
		return 1
	}
	return 0
}

// flip moves v to the other side and, with requeue, tells the queues the new gains.
func (t *twoWay) flip(v int32, requeue bool) {
	sides, gains, from := t.Sides, t.gains, t.Sides[v]
	t.tracker.Move(v, from, 1-from)
	t.cut, t.overload = t.cut-gains[v], t.tracker.Overload()
	sides[v], gains[v] = 1-from, -gains[v]
	targets, weights := t.Graph.Arcs(v)
	for i, u := range targets {
		gains[u] += weights.At(i) * int64(2-4*(sides[u]^from))
		if requeue && !t.locked[u] {
			t.waiting[sides[u]].Set(u, float64(gains[u]))
		}
	}
}
