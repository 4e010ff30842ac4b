package wdfs

import (
	"cmp"
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// absorbSmallest keeps the largest clusters that the bounds allow. Each of the
// others joins the neighbour that it has the heaviest edge to among those with room,
// or else the smallest. It returns each cluster's home, or nil if one finds none.
func absorbSmallest(top *graph.Graph, b Bounds) []int32 {
	sizes := top.VertexWeights[0]
	bySize := coarsen.Singletons(top.Vertices())
	slices.SortStableFunc(bySize, func(u, v int32) int { return cmp.Compare(sizes[v], sizes[u]) })
	homes, loads := slices.Repeat([]int32{none}, len(bySize)), make([]int64, b.Clusters)
	smallest := queue.New(len(loads))
	for i, v := range bySize {
		home := int32(i)
		if i >= len(loads) {
			home, _ = smallest.Top()
			var heaviest int64
			targets, weights := top.Arcs(v)
			for j, u := range targets {
				if homes[u] != none && weights.At(j) > heaviest && loads[homes[u]]+sizes[v] <= b.Size {
					home, heaviest = homes[u], weights.At(j)
				}
			}
		}
		if homes[v], loads[home] = home, loads[home]+sizes[v]; loads[home] > b.Size {
			return nil
		}
		smallest.Set(home, -float64(loads[home]))
	}
	return homes
}

// sequence gives each vertex its place in one sequence: the clusters in the
// post-order of their own forest, and the vertices of each in that of the input's.
func sequence(ctx context.Context, g, top *graph.Graph, clusterOf []int32) []int32 {
	starts, _ := parallel.Group(1, clusterOf, top.Vertices())
	next, place := make([]int32, top.Vertices()), int32(0)
	for _, cluster := range postOrder(ctx, top) {
		next[cluster], place = place, place+starts[cluster+1]-starts[cluster]
	}
	places := make([]int32, g.Vertices())
	for _, v := range postOrder(ctx, g) {
		places[v] = next[clusterOf[v]]
		next[clusterOf[v]]++
	}
	return places
}

// postOrder follows the heaviest edges.
func postOrder(ctx context.Context, g *graph.Graph) []int32 {
	return search(ctx, coarsen.Singletons(g.Vertices()), func(stack []child, v int32, seen []bool) []child {
		targets, weights := g.Arcs(v)
		for i, u := range targets {
			if !seen[u] {
				stack = append(stack, child{rank: -weights.At(i), vertex: u})
			}
		}
		return stack
	}).order
}
