package multilevel

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
	"github.com/sunder-graph/sunder/pkg/method"
)

// induced returns the graph of some vertices of g. They are those whose places run
// from first on, in the order of inside.
func induced(g *graph.Graph, inside, places []int32, first int32, threads int) *graph.Graph {
	if len(inside) == g.Vertices() {
		return g
	}
	most := parallel.Sum(threads, len(inside), 4*parallel.Grain, func(_, lo, hi int) (degrees int64) {
		for _, v := range inside[lo:hi] {
			degrees += int64(g.Degree(v))
		}
		return degrees
	})
	sub, blocks := &graph.Graph{Offsets: pages.Dirty[int64](len(inside) + 1)}, make([]arcs.Block, max(threads, 1))
	keepInside := func(worker, lo, hi int, r *arcs.Run) {
		b := &blocks[worker]
		for block := range arcs.Blocks(g, inside[lo:hi]) {
			b.Load(g, block)
			ends, kept := b.Look(places), len(r.Targets)
			if r.Targets = append(r.Targets, ends...); b.Weights != nil {
				r.Weights = append(r.Weights, b.Weights...)
			}
			for i := range block {
				before := kept
				for arc, end := b.Span(i); arc < end; arc++ {
					if r.Targets[kept] = ends[arc] - first; b.Weights != nil {
						r.Weights[kept] = b.Weights[arc]
					}
					if uint32(ends[arc]-first) < uint32(len(inside)) {
						kept++
					}
				}
				sub.Offsets[lo+i] = int64(kept - before)
			}
			r.Targets, r.Weights, lo = r.Targets[:kept], r.Weights[:min(kept, len(r.Weights))], lo+len(block)
		}
	}
	arcs.Filler{
		Graph: sub, Weighted: g.Weighted(), Packed: g.Packed != nil, Room: int(most),
		Grain: 1 + parallel.Grain*len(inside)/(int(most)+len(inside)+1), Threads: threads, Make: keepInside,
	}.Fill()
	for _, column := range g.VertexWeights {
		sub.VertexWeights = append(sub.VertexWeights, pick(column, inside))
	}
	return sub
}

// pick returns the values of some vertices, or nil for nil.
func pick(values []int64, vertices []int32) []int64 {
	if values == nil {
		return nil
	}
	picked := make([]int64, len(vertices))
	for at, v := range vertices {
		picked[at] = values[v]
	}
	return picked
}

// restrict states p, which fixes no vertex, for the vertices that are not dropped, and lists them.
func restrict(p method.Problem, dropped []bool) (method.Problem, []int32) {
	sides := pages.Make[int32](len(dropped))
	parallel.For(p.Threads, len(sides), 8*parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			if dropped[v] {
				sides[v] = 1
			}
		}
	})
	starts, members := parallel.Group(p.Threads, sides, 2)
	inside := members[:starts[1]]
	p.Graph = induced(p.Graph, inside, parallel.Places(p.Threads, members), 0, p.Threads)
	return p, inside
}
