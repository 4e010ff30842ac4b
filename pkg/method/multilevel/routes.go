package multilevel

import (
	"context"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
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
	n := p.Graph.Vertices()
	count := int(parallel.Sum(p.Threads, n, 8*parallel.Grain, func(_, lo, hi int) (count int64) {
		for v := lo; v < hi; v++ {
			if isolated(v) {
				count++
			}
		}
		return count
	}))
	if count <= n/50 || len(p.Limits) > 1 || p.Graph.WeightColumn(0) != nil {
		return r.fresh(ctx, p, cutoff)
	}
	weights := pages.Make[int64](n)
	parallel.For(p.Threads, n, 8*parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			if !isolated(v) {
				weights[v] = 1
			}
		}
	})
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
	loads, v := balance.Sums(weights, found.parts, p.K(), p.Threads), 0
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
