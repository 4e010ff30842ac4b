package multilevel

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
	"github.com/sunder-graph/sunder/pkg/measure/pieces"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// wholeComponents returns a partition that cuts no edge, if it can pack the
// graph's components into the parts.
func wholeComponents(ctx context.Context, p method.Problem) ([]int32, bool) {
	if p.Fixed != nil {
		return nil, false
	}
	componentOf, count := lightComponents(p.Graph, slices.Max(p.Limits[0]), p.Threads)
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

// lightComponents numbers the connected components, or returns none if one outweighs limit.
func lightComponents(g *graph.Graph, limit int64, threads int) (componentOf []int32, count int) {
	if hasHeavyComponent(g, limit) {
		return nil, 0
	}
	componentOf = pieces.Components(g)
	if count = coarsen.Number(componentOf); slices.Max(balance.Sums(g.WeightColumn(0), componentOf, count, threads)) > limit {
		return nil, 0
	}
	return componentOf, count
}

// hasHeavyComponent searches from the ends of a few arcs, which nearly always finds such a component, and soon.
func hasHeavyComponent(g *graph.Graph, limit int64) bool {
	const searches = 8
	seen, weights := make([]uint64, g.Vertices()/64+1), g.WeightColumn(0)
	var block arcs.Block
	var found []int32
	for search := 0; search < searches && g.ArcCount() > 0; search++ {
		root, _, _ := arcs.Draw(g, random.Hash(0, search))
		found = append(found[:0], root)
		seen[root>>6] |= 1 << (root & 63)
		for next, room := 0, limit; next < len(found); {
			vertices := found[next:min(next+arcs.BlockLength/4, len(found))]
			block.Load(g, vertices)
			count := len(found)
			found = slices.Grow(found, len(block.Targets)+1)[:count+len(block.Targets)+1]
			end := count
			for _, u := range block.Targets {
				found[end] = u
				end += int(^seen[u>>6] >> (u & 63) & 1)
				seen[u>>6] |= 1 << (u & 63)
			}
			for _, u := range found[count:end] {
				room -= weights.At(int(u))
			}
			if found, next = found[:end], next+len(vertices); room < 0 {
				return true
			}
		}
	}
	return false
}
