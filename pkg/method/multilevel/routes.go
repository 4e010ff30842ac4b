package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// solve makes a partition from nothing, by the route that suits the graph.
//
// Many social graphs have no communities to speak of, but a dense core that fits in
// one part. Coarsening hides that cut, since it ties each hub to its leaves, and is
// slow there, since the levels keep their edges. So where there is a core, it gets a
// part and the sparse rest is partitioned by itself.
func (r run) solve(ctx context.Context, p method.Problem) result {
	c, found := findCore(p)
	if !found {
		best, _ := r.withoutIsolated(ctx, p, math.Inf(1))
		return best
	}
	if r.TrustCore && c.dominant(p) {
		return r.aroundCore(ctx, p, c)
	}
	// Both routes are judged before refinement. Coarsening is given up if it cuts patience
	// times what the core is expected to, and suffices if it ends below hope times its border.
	const giveUp, suffice = 1.2, 0.6
	best, promising := r.withoutIsolated(ctx, p, giveUp*(c.border+(1-c.inner-c.border)/3))
	if promising && float64(best.Cut) <= suffice*c.border*float64(p.Graph.TotalEdgeWeight()) {
		return best
	}
	if rival := r.aroundCore(ctx, p, c); !promising || rival.Better(best.Score) {
		return rival
	}
	return best
}

// withoutIsolated is fresh with the isolated vertices weightless, which leaves their room
// to the others. They then fill the parts up to their floors, and to their shares.
func (r run) withoutIsolated(ctx context.Context, p method.Problem, cutoff float64) (result, bool) {
	isolated := func(v int) bool { return p.Graph.Degree(int32(v)) == 0 && !p.Pinned(int32(v)) }
	n, count := p.Graph.Vertices(), 0
	for v := range n {
		if isolated(v) {
			count++
		}
	}
	if count <= n/50 || len(p.Limits) > 1 || p.Graph.WeightColumn(0) != nil {
		return r.fresh(ctx, p, cutoff)
	}
	weights := make([]int64, n)
	for v := range weights {
		if !isolated(v) {
			weights[v] = 1
		}
	}
	lighter := *p.Graph
	lighter.VertexWeights = [][]int64{weights}
	linked := p
	linked.Graph = &lighter
	floors := make([]int64, p.K())
	if len(p.Floors) > 0 { // each part can count on its share of the isolated vertices
		floors, linked.Floors = p.Floors[0], balance.Loads{balance.Shares(int64(count), p.Limits[0])}
		for part, share := range linked.Floors[0] {
			linked.Floors[0][part] = max(floors[part]-share, 0)
		}
	}
	found, promising := r.fresh(ctx, linked, cutoff)
	if !promising {
		return found, false
	}
	loads, v := balance.LoadsOf(&lighter, found.parts, p.K())[0], 0
	for _, goals := range [][]int64{floors, balance.Shares(int64(n), p.Limits[0])} {
		for part, goal := range goals {
			for ; loads[part] < goal && v < n; v++ {
				if isolated(v) {
					found.parts[v] = int32(part)
					loads[part]++
				}
			}
		}
	}
	return found, true
}

// wholeComponents returns a partition that cuts no edge, if it can pack the
// graph's components into the parts.
func wholeComponents(ctx context.Context, p method.Problem) ([]int32, bool) {
	if p.Fixed != nil {
		return nil, false
	}
	componentOf, count := lightComponents(p.Graph, slices.Max(p.Limits[0]))
	if count < p.K() {
		return nil, false
	}
	merged := coarsen.Merge(p, componentOf, count)
	merged.SoftFloors = false
	parts, shares, part := make([]int32, count), balance.Shares(p.Graph.TotalWeight(0), p.Limits[0]), 0
	for component, weight := range merged.Graph.VertexWeights[0] {
		parts[component] = int32(part)
		for shares[part] -= weight; shares[part] <= 0 && part < p.K()-1; part++ {
			shares[part+1] += shares[part]
		}
	}
	if refine.Rebalance(progress.Watched(ctx, nil), merged, parts) != nil {
		return nil, false
	}
	return coarsen.Project(parts, componentOf, p.Threads), true
}

// lightComponents numbers the connected components. It returns none as soon as one
// outweighs limit, so a connected graph costs it little.
func lightComponents(g *graph.Graph, limit int64) (componentOf []int32, count int) {
	componentOf, weights := slices.Repeat([]int32{method.Free}, g.Vertices()), g.WeightColumn(0)
	var stack []int32
	for root := range componentOf {
		if componentOf[root] != method.Free {
			continue
		}
		componentOf[root], stack = int32(count), append(stack, int32(root))
		for room := limit - weights.At(root); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, u := range g.Neighbours(v) {
				if componentOf[u] == method.Free {
					componentOf[u], stack, room = int32(count), append(stack, u), room-weights.At(int(u))
				}
			}
			if room < 0 {
				return nil, 0
			}
		}
		count++
	}
	return componentOf, count
}
