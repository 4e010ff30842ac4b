package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// A core is the set of vertices of most edge weight for their own that fills the largest part.
type core struct {
	part    int32
	members []bool
	// The shares of all edge weight that lie inside it and that leave it.
	inner, border float64
}

// findCore reports whether the core holds a large share of the edges.
func findCore(p method.Problem) (core, bool) {
	const leastInner = 0.3
	g, limit := p.Graph, slices.Max(p.Limits[0])
	if p.K() == 1 || p.Fixed != nil || len(p.Limits) > 1 || g.ArcCount() == 0 || limit >= g.TotalWeight(0) {
		return core{}, false
	}
	// A class is the top bits of a float32: 32 classes for each power of two.
	const classShift = 18
	const classes, grain = 1 << (31 - classShift), 4 * parallel.Grain
	sizes := g.WeightColumn(0)
	classOf := func(v int32) (uint32, int64) {
		degree := int64(g.Degree(v))
		if g.Weighted() {
			_, weights := g.Arcs(v)
			degree = weights.Sum(len(weights))
		}
		return math.Float32bits(float32(degree)/max(float32(sizes.At(int(v))), 0.5)) >> classShift, degree
	}
	sums := parallel.Totals(p.Threads, g.Vertices(), grain, 2*classes, func(sums []int64, lo, hi int) {
		for v := lo; v < hi; v++ {
			class, degree := classOf(int32(v))
			sums[class] += sizes.At(v)
			sums[classes+class] += degree
		}
	})
	loads, degrees := sums[:classes], sums[classes:]
	last, room, volume := uint32(len(loads)-1), limit, int64(0)
	for ; loads[last] <= room; last-- {
		room, volume = room-loads[last], volume+degrees[last]
	}
	total, fill := 2*float64(g.TotalEdgeWeight()), float64(limit)/float64(g.TotalWeight(0))
	if float64(volume) <= max(leastInner, 1.5*fill)*total {
		return core{}, false
	}
	c := core{part: int32(slices.Index(p.Limits[0], limit)), members: make([]bool, g.Vertices())}
	lastClass := make([][]int32, parallel.Chunks(g.Vertices(), grain))
	parallel.For(p.Threads, g.Vertices(), grain, func(_, lo, hi int) {
		var own []int32
		for v := int32(lo); v < int32(hi); v++ {
			class, _ := classOf(v)
			if c.members[v] = class > last; class == last {
				own = append(own, v)
			}
		}
		lastClass[lo/grain] = own
	})
	for _, v := range slices.Concat(lastClass...) {
		if size := sizes.At(int(v)); size <= room {
			c.members[v], room = true, room-size
		}
	}
	c.inner = shareOfEdges(p, func(u, v int32) bool { return c.members[u] && c.members[v] })
	c.border = shareOfEdges(p, func(u, v int32) bool { return c.members[u] != c.members[v] })
	return c, c.inner >= leastInner
}

// dominant reports whether the core holds most edges, far beyond its weight,
// in a graph that shows no sign of communities.
func (c core) dominant(p method.Problem) bool {
	const leastInner, leastDensity, mostOverlap = 0.5, 5, 0.05
	fill := float64(p.Limits[0][c.part]) / float64(p.Graph.TotalWeight(0))
	return c.inner >= max(leastInner, leastDensity*fill) && overlap(p) <= mostOverlap
}

// aroundCore gives the core its part, and the rest of the graph the others.
func (r run) aroundCore(ctx context.Context, p method.Problem, c core) result {
	rest, inside := restrict(p, c.members)
	rest.Limits, rest.Floors = without(p.Limits, c.part), without(p.Floors, c.part)
	parts := slices.Repeat([]int32{c.part}, len(c.members))
	// The rest deserves effort as far as its edges count beside the core's border.
	lesser := r
	lesser.size = sizeOf(rest) * r.thrift() * min((1-c.inner-c.border)/(c.border+1e-9), 1)
	found := lesser.solve(ctx, rest).parts
	parallel.For(p.Threads, len(inside), 8*parallel.Grain, func(_, lo, hi int) {
		for at := lo; at < hi; at++ {
			if parts[inside[at]] = found[at]; found[at] >= c.part {
				parts[inside[at]]++
			}
		}
	})
	return result{parts, r.refine(ctx, p, parts, true)}
}

func without(bounds balance.Loads, part int32) (rest balance.Loads) {
	for _, column := range bounds {
		rest = append(rest, slices.Concat(column[:part], column[part+1:]))
	}
	return rest
}
