package connect

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/measure/pieces"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

const none = -1

// A balancer brings connected parts within their bounds. Weight can only pass between
// parts that touch, so it hands the surplus of a part on along a path to one with room.
type balancer struct {
	method.Problem
	parts   []int32
	tracker *balance.Tracker
	random  *random.Source
	effort  int // what is left, in arcs
	journal []move

	counts []int32 // by part
	// members may list a vertex twice, or one that has left; neighbours is nil where it
	// is out of date. Both are by part.
	members, neighbours [][]int32
	components          []int32
	held                map[[2]int32]int32 // by part and component: its vertices
	severalComponents   bool
	forest              forest
	touched             *links.Links
}

// A move is a vertex and the part that it was in.
type move struct{ vertex, part int32 }

// rebalance reports whether it ends with all parts within their bounds and none
// empty. Else parts holds its best try. With soft floors it adds no overload.
func rebalance(ctx context.Context, p method.Problem, parts []int32, effort int) bool {
	b := &balancer{Problem: p, parts: parts, tracker: p.Track(parts), counts: countVertices(parts, p.K()), effort: effort}
	least := b.violation()
	if least == 0 {
		return true
	}
	b.prepare()
	// After a few walks that gain nothing it keeps those that lose nothing, and at last any.
	const level = 1e-9
	now, stalled, aiming := least, 0, p.SoftFloors && len(p.Floors) > 0
	for least > 0 && b.effort > 0 && ctx.Err() == nil {
		start := len(b.journal)
		b.walk(now, stalled > 2)
		after := b.violation()
		stalled++
		switch {
		case aiming && (!b.tracker.Balanced() || after > now-level):
			b.rollBack(start)
		case after < least-level || after == 0:
			least, now, stalled, b.journal = after, after, 0, b.journal[:0]
		case after < now-level || after < now+level && stalled > 4 || stalled%32 == 0 && after < 4*least:
			now = after
		default:
			b.rollBack(start)
		}
	}
	b.rollBack(0)
	return least == 0
}

func (b *balancer) prepare() {
	b.random, b.components = random.New(random.Hash(b.Seed, b.effort)), pieces.Components(b.Graph)
	b.members, b.neighbours, b.held = make([][]int32, b.K()), make([][]int32, b.K()), map[[2]int32]int32{}
	b.severalComponents, b.touched = slices.Max(b.components) > 0, links.New(b.K())
	b.forest.places = slices.Repeat([]int32{none}, len(b.parts))
	for v, part := range b.parts {
		b.members[part] = append(b.members[part], int32(v))
		b.held[[2]int32{part, b.components[v]}]++
	}
}

// violationOf counts an empty part as a deficit.
func (b *balancer) violationOf(part int32) float64 {
	if b.counts[part] == 0 {
		return b.tracker.Deficit(part) + 1
	}
	return b.tracker.Violation(part)
}

func (b *balancer) violation() (sum float64) {
	for part := range int32(b.K()) {
		sum += b.violationOf(part)
	}
	b.effort -= b.K()
	return sum
}

func (b *balancer) shift(v, to int32) {
	from := b.parts[v]
	b.tracker.Move(v, from, to)
	b.counts[from]--
	b.counts[to]++
	b.held[[2]int32{from, b.components[v]}]--
	b.held[[2]int32{to, b.components[v]}]++
	b.parts[v], b.members[to] = to, append(b.members[to], v)
	b.neighbours[from], b.neighbours[to] = nil, nil
	b.effort -= 8
}

func (b *balancer) rollBack(kept int) {
	for _, m := range slices.Backward(b.journal[kept:]) {
		b.shift(m.vertex, m.part)
	}
	b.journal = b.journal[:kept]
}

// walk starts at a part that is outside its bounds and mends it at a neighbour's cost,
// then that neighbour, and so on, until the violation is below before. With wander it
// takes detours.
func (b *balancer) walk(before float64, wander bool) {
	const mostHops = 32
	part := int32(b.random.Below(b.K()))
	for b.violationOf(part) == 0 {
		part = (part + 1) % int32(b.K())
	}
	var path []int32
	for hop := 0; hop < mostHops && b.violationOf(part) > 0 && b.violation() >= before; hop++ {
		surplus := b.tracker.Overloaded(part)
		if len(path) == 0 {
			path = b.route(part, surplus, wander)
		}
		if len(path) == 0 {
			return
		}
		next := path[len(path)-1]
		if path = path[:len(path)-1]; surplus {
			b.transfer(part, next, func() float64 { return b.tracker.Excess(part) }, wander)
		} else {
			b.transfer(next, part, func() float64 { return b.violationOf(part) - b.tracker.Excess(part) }, wander)
		}
		if b.violationOf(next) == 0 {
			return
		}
		part = next
	}
}

// route returns, last part first, a path from start to a part that has room for its
// surplus, or else weight to spare.
func (b *balancer) route(start int32, surplus, wander bool) []int32 {
	helps := func(part int32) bool {
		if surplus {
			return b.tracker.Room(part) > 0
		}
		return b.counts[part] > 1 && b.tracker.Spare(part) > 0
	}
	// Any part may take a piece of a component that it does not hold yet.
	if b.counts[start] == 0 || (b.severalComponents || slices.Contains(b.counts, 0)) && b.random.Below(2) == 0 {
		for i, first := 0, b.random.Below(b.K()); i < b.K(); i++ {
			if part := int32((first + i) % b.K()); part != start && (helps(part) || wander && b.random.Below(4) == 0) {
				return []int32{part}
			}
		}
	}
	parents, queue := map[int32]int32{start: none}, []int32{start}
	for next := 0; next < len(queue); next++ {
		part := queue[next]
		if part != start && (helps(part) != (wander && b.random.Below(4) == 0)) {
			return pathBack(parents, part, start)
		}
		for _, other := range b.neighboursOf(part) {
			if _, seen := parents[other]; !seen && (!wander || b.random.Below(4) > 0) {
				parents[other], queue = part, append(queue, other)
			}
		}
	}
	return nil
}

func pathBack(parents map[int32]int32, part, start int32) (path []int32) {
	for ; part != start; part = parents[part] {
		path = append(path, part)
	}
	return path
}

// neighboursOf lists in random order the parts that part touches, or lately did.
func (b *balancer) neighboursOf(part int32) []int32 {
	if b.neighbours[part] == nil || b.random.Below(16) == 0 {
		b.touched.Clear()
		for _, v := range b.members[part] {
			if b.effort -= 1 + b.Graph.Degree(v); b.parts[v] == part {
				for _, u := range b.Graph.Neighbours(v) {
					b.touched.Add(b.parts[u], 1)
				}
			}
		}
		b.neighbours[part] = append([]int32{}, b.touched.Parts()...)
	}
	random.Shuffle(b.random, b.neighbours[part])
	b.effort -= 8 * len(b.neighbours[part])
	return b.neighbours[part]
}
