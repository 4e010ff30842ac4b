package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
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
		return r.connected(ctx, p)
	}
	if c.inner > 4*clustered(ctx, p) {
		return r.aroundCore(ctx, p, c)
	}
	best := r.connected(ctx, p)
	if 0.7*c.border*float64(p.Graph.TotalEdgeWeight()) < float64(best.Cut) {
		if rival := r.aroundCore(ctx, p, c); rival.Better(best.Score) {
			return rival
		}
	}
	return best
}

// A core is the set of vertices of most edge weight for their own that fills the largest part.
type core struct {
	part    int32
	members []bool
	// The shares of all edge weight that lie inside it and that leave it.
	inner, border float64
}

// findCore reports whether the core holds a large share of the edges.
func findCore(p method.Problem) (core, bool) {
	leastInner := 0.3
	g, limit := p.Graph, slices.Max(p.Limits[0])
	if p.K() == 1 || p.Fixed != nil || len(p.Limits) > 1 || len(g.Targets) == 0 || limit >= g.TotalWeight(0) {
		return core{}, false
	}
	// A class is the top bits of a float32: 32 classes for each power of two.
	const classShift = 18
	sizes := g.WeightColumn(0)
	classOf := func(v int32) (uint32, int64) {
		targets, weights := g.Arcs(v)
		degree := weights.Sum(len(targets))
		return math.Float32bits(float32(degree)/max(float32(sizes.At(int(v))), 0.5)) >> classShift, degree
	}
	var loads, degrees [1 << (31 - classShift)]int64
	for v := range int32(g.Vertices()) {
		class, degree := classOf(v)
		loads[class] += sizes.At(int(v))
		degrees[class] += degree
	}
	last, room, volume := uint32(len(loads)-1), limit, int64(0)
	for ; loads[last] <= room; last-- {
		room, volume = room-loads[last], volume+degrees[last]
	}
	total, fill := 2*float64(g.TotalEdgeWeight()), float64(limit)/float64(g.TotalWeight(0))
	if float64(volume) <= max(leastInner, 1.5*fill)*total {
		return core{}, false
	}
	c := core{part: int32(slices.Index(p.Limits[0], limit)), members: make([]bool, g.Vertices())}
	for v := range int32(g.Vertices()) {
		if class, _ := classOf(v); class > last {
			c.members[v] = true
		} else if class == last && sizes.At(int(v)) <= room {
			c.members[v], room = true, room-sizes.At(int(v))
		}
	}
	c.inner = shareOfEdges(p, func(u, v int32) bool { return c.members[u] && c.members[v] })
	c.border = shareOfEdges(p, func(u, v int32) bool { return c.members[u] != c.members[v] })
	return c, c.inner >= leastInner
}

// clustered is the share of edge weight that one round of label propagation gets into clusters.
func clustered(ctx context.Context, p method.Problem) float64 {
	const clustersPerPart = 32
	rules := coarsen.Rules{Caps: []int64{slices.Max(p.Limits[0])/clustersPerPart + 1}, Seed: p.Seed, Threads: p.Threads}
	labels := coarsen.Propagate(ctx, p.Graph, rules, 1)
	share := shareOfEdges(p, func(u, v int32) bool { return labels[u] == labels[v] })
	return share
}

// shareOfEdges estimates from a sample the share of edge weight that passes a test.
func shareOfEdges(p method.Problem, test func(u, v int32) bool) float64 {
	const samples = 2048
	g := p.Graph
	var passed, all float64
	for i := range samples {
		arc := random.Below(random.Hash(p.Seed, i), len(g.Targets))
		after, _ := slices.BinarySearch(g.Offsets, int64(arc)+1)
		weight := float64(graph.Weights(g.EdgeWeights).At(arc))
		if all += weight; test(int32(after-1), g.Targets[arc]) {
			passed += weight
		}
	}
	return passed / max(all, 1)
}

// aroundCore gives the core its part, and the rest of the graph the others.
func (r run) aroundCore(ctx context.Context, p method.Problem, c core) result {
	rest, inside := restrict(p, func(v int32) bool { return !c.members[v] })
	rest.Limits = balance.Loads{slices.Delete(slices.Clone(p.Limits[0]), int(c.part), int(c.part)+1)}
	parts := slices.Repeat([]int32{c.part}, len(c.members))
	for at, part := range newRun(rest, r.Preset).solve(ctx, rest).parts {
		if parts[inside[at]] = part; part >= c.part {
			parts[inside[at]]++
		}
	}
	return result{parts, r.refine(ctx, p, parts, true)}
}

// connected partitions the vertices that have edges, with all the room that the
// isolated ones leave, and then fills up with those.
func (r run) connected(ctx context.Context, p method.Problem) result {
	keep := func(v int32) bool { return p.Graph.Degree(v) > 0 || p.Pinned(v) }
	n := p.Graph.Vertices()
	kept := parallel.Sum(p.Threads, n, 8*parallel.Grain, func(_, lo, hi int) (kept int64) {
		for v := lo; v < hi; v++ {
			if keep(int32(v)) {
				kept++
			}
		}
		return kept
	})
	if float64(kept) > 0.98*float64(n) || len(p.Limits) > 1 || p.Graph.WeightColumn(0) != nil {
		return r.fresh(ctx, p)
	}
	linked, inside := restrict(p, keep)
	found := r.fresh(ctx, linked)
	parts, loads := slices.Repeat([]int32{method.Free}, n), make([]int64, p.K())
	for at, part := range found.parts {
		parts[inside[at]] = part
		loads[part]++
	}
	shares, part := balance.Shares(int64(n), p.Limits[0]), 0
	for v := range parts {
		if parts[v] == method.Free {
			for loads[part] >= shares[part] && part < p.K()-1 {
				part++
			}
			parts[v] = int32(part)
			loads[part]++
		}
	}
	return result{parts, refine.Score{Overload: float64(balance.Loads{loads}.Overload(p.Limits)), Cut: found.Cut}}
}
