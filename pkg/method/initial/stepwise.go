// Package initial cuts a small graph, such as the top of a hierarchy, from nothing.
//
// It serves Sunder's own binaries and is not a stable API.
package initial

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
)

// Each step tries stepwiseWork / (vertices + arcs) start vertices, or
// fewestStarts if that is more. Up to about 600 vertices of degree 10 that is all.
const (
	stepwiseWork = 1 << 22
	fewestStarts = 8
)

// Stepwise is Zeng and Wu's stepwise partitioning. Each of k-1 steps grows a set
// greedily from many start vertices, and removes from the graph the one with the
// least partial ratio cut, PRC = cut / weight. What is left is the last part.
//
// It honours p.Fixed. Heavy vertices can leave the last part above its limit, or
// a part empty, so callers rebalance. It fails only if ctx ends.
func Stepwise(ctx context.Context, p method.Problem) ([]int32, error) {
	s := newStepper(p)
	for part := range int32(p.K() - 1) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.remove(s.bestSet(part), part)
	}
	return s.parts, nil
}

type stepper struct {
	method.Problem
	pool    *pool
	places  []int32 // by vertex: its index in the pool
	growers []*grower
	pinned  [][]int32 // by part
	parts   []int32
	// By column: the weight that is left, and the sum of the limits that are left.
	weight, room []float64
}

func newStepper(p method.Problem) *stepper {
	n := p.Graph.Vertices()
	s := &stepper{
		Problem: p, pool: newPool(p.Graph, p.Fixed), places: make([]int32, n), growers: make([]*grower, max(p.Threads, 1)),
		pinned: make([][]int32, p.K()), parts: slices.Repeat([]int32{int32(p.K() - 1)}, n),
	}
	for place, v := range s.pool.vertices {
		s.places[v] = int32(place)
	}
	for v, part := range p.Fixed {
		if part != method.Free {
			s.pinned[part] = append(s.pinned[part], int32(v))
		}
	}
	for column, limits := range p.Limits {
		room := 0.0
		for _, limit := range limits {
			room += float64(limit)
		}
		s.weight, s.room = append(s.weight, float64(p.Graph.TotalWeight(column))), append(s.room, room)
	}
	return s
}

// goal gives a part its share of the weight that is left. It may fall as far
// below that as its limit lies above, which leaves the later parts room enough.
func (s *stepper) goal(part int32) goal {
	want := goal{pinned: s.pinned[part]}
	for column, limits := range s.Limits {
		limit := float64(limits[part])
		share := s.weight[column] * limit / max(s.room[column], 1)
		want.enough = append(want.enough, int64(math.Ceil(min(max(2*share-limit, share/2), limit))))
		want.most = append(want.most, limits[part])
	}
	return want
}

func (s *stepper) grow(worker, start int, want goal) *grower {
	if s.growers[worker] == nil {
		s.growers[worker] = newGrower(s.pool)
	}
	s.growers[worker].grow(start, byRatio, want)
	return s.growers[worker]
}

// bestSet returns the set of least PRC, preferring those that weigh enough.
func (s *stepper) bestSet(part int32) []int32 {
	want, open := s.goal(part), len(s.pool.vertices)
	starts := min(open, max(stepwiseWork/(len(s.parts)+s.Graph.ArcCount()+1), fewestStarts))
	first := random.Below(random.Hash(s.Seed, part), open)
	start := func(i int) int { return first + i*open/max(starts, 1) }
	ratios, enough := make([]float64, starts), make([]bool, starts)
	parallel.Each(s.Threads, starts, func(worker, i int) {
		w := s.grow(worker, start(i), want)
		ratios[i], enough[i] = float64(w.cut)/float64(max(w.loads[0], 1)), w.reached(want)
	})
	best := 0
	for i := range ratios {
		if enough[i] && !enough[best] || enough[i] == enough[best] && ratios[i] < ratios[best] {
			best = i
		}
	}
	return s.grow(0, start(best), want).set
}

// remove makes set a part, and takes it and its edges out of the pool.
func (s *stepper) remove(set []int32, part int32) {
	pool := s.pool
	for _, v := range set {
		s.parts[v] = part
		if !pool.closed[v] {
			last := pool.vertices[len(pool.vertices)-1]
			pool.vertices[s.places[v]], s.places[last] = last, s.places[v]
			pool.vertices, pool.closed[v] = pool.vertices[:len(pool.vertices)-1], true
		}
		targets, weights := s.Graph.Arcs(v)
		for i, u := range targets {
			pool.degrees[u] -= weights.At(i)
		}
		for column := range s.weight {
			s.weight[column] -= float64(s.Graph.WeightColumn(column).At(int(v)))
		}
	}
	for column := range s.room {
		s.room[column] -= float64(s.Limits[column][part])
	}
}
