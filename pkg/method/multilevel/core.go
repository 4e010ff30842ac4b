package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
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
		best, _ := r.connected(ctx, p, math.Inf(1))
		return best
	}
	if r.TrustCore && c.overwhelming(p) {
		return r.aroundCore(ctx, p, c)
	}
	// Refinement lowers the cut of either route, by a share that these two allow for.
	const patience, hope = 1.2, 0.6
	best, promising := r.connected(ctx, p, patience*(c.border+(1-c.inner-c.border)/3))
	if promising && float64(best.Cut) <= hope*c.border*float64(p.Graph.TotalEdgeWeight()) {
		return best
	}
	if rival := r.aroundCore(ctx, p, c); !promising || rival.Better(best.Score) {
		return rival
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

// overwhelming reports whether the core holds most edges, far beyond its weight,
// in a graph that shows no sign of communities.
func (c core) overwhelming(p method.Problem) bool {
	const leastInner, leastDensity, mostOverlap = 0.5, 5, 0.05
	fill := float64(p.Limits[0][c.part]) / float64(p.Graph.TotalWeight(0))
	return c.inner >= max(leastInner, leastDensity*fill) && overlap(p) <= mostOverlap
}

// overlap estimates the mean share of their neighbours that the ends of an edge have in common.
func overlap(p method.Problem) (mean float64) {
	const samples = 128
	marks := make([]uint8, p.Graph.Vertices())
	for i := range samples {
		v, arc := drawArc(p, i)
		u, common := p.Graph.Targets[arc], 0
		for _, w := range p.Graph.Neighbours(v) {
			marks[w] = uint8(i + 1)
		}
		for _, w := range p.Graph.Neighbours(u) {
			if marks[w] == uint8(i+1) {
				common++
			}
		}
		mean += float64(common) / float64(p.Graph.Degree(u)+p.Graph.Degree(v)-common) / samples
	}
	return mean
}

// drawArc returns the i-th arc of a sample, and the vertex that it leaves.
func drawArc(p method.Problem, i int) (v int32, arc int) {
	arc = random.Below(random.Hash(p.Seed, i), len(p.Graph.Targets))
	after, _ := slices.BinarySearch(p.Graph.Offsets, int64(arc)+1)
	return int32(after - 1), arc
}

// shareOfEdges estimates from a sample the share of edge weight that passes a test.
func shareOfEdges(p method.Problem, test func(u, v int32) bool) float64 {
	const samples = 2048
	g := p.Graph
	var passed, all float64
	for i := range samples {
		v, arc := drawArc(p, i)
		weight := float64(graph.Weights(g.EdgeWeights).At(arc))
		if all += weight; test(v, g.Targets[arc]) {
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
	// The rest deserves effort as far as its edges count beside the core's border.
	lesser := r
	lesser.size = sizeOf(rest) * min((1-c.inner-c.border)/(c.border+1e-9), 1)
	for at, part := range lesser.solve(ctx, rest).parts {
		if parts[inside[at]] = part; part >= c.part {
			parts[inside[at]]++
		}
	}
	return result{parts, r.refine(ctx, p, parts, true)}
}

// connected is fresh with the isolated vertices weightless, which leaves their room
// to the others. They then fill the parts up to their shares.
func (r run) connected(ctx context.Context, p method.Problem, bar float64) (result, bool) {
	isolated := func(v int) bool { return p.Graph.Degree(int32(v)) == 0 && !p.Pinned(int32(v)) }
	n, count := p.Graph.Vertices(), 0
	for v := range n {
		if isolated(v) {
			count++
		}
	}
	if float64(count) < 0.02*float64(n) || len(p.Limits) > 1 || p.Graph.WeightColumn(0) != nil {
		return r.fresh(ctx, p, bar)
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
	found, promising := r.fresh(ctx, linked, bar)
	if !promising {
		return found, false
	}
	loads, shares, part := balance.LoadsOf(&lighter, found.parts, p.K())[0], balance.Shares(int64(n), p.Limits[0]), 0
	for v := range n {
		if isolated(v) {
			for loads[part] >= shares[part] && part < p.K()-1 {
				part++
			}
			found.parts[v] = int32(part)
			loads[part]++
		}
	}
	return found, true
}
