// Package onepass is the frame of the streaming partitioners, which see each
// vertex once and place it for good.
//
// It serves Sunder's own binaries and is not a stable API.
package onepass

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A Score rates a part for a vertex of that weight, from the edge weight between
// them and the part's load over its limit. It must not fall as the first grows,
// nor rise as the second does.
type Score func(links, weight int64, fill float64) float64

// Partition puts each vertex of order in turn into the part with the best score
// among those that it fits; ties go to the emptiest. A vertex that fits none goes
// to the emptiest too, so callers rebalance.
func Partition(ctx context.Context, p method.Problem, order []int32, score Score) ([]int32, error) {
	progress.Phase(ctx, "streaming vertices")
	// The vertices wait in one more part.
	g, waiting := p.Graph, int32(p.K())
	parts, limits := slices.Repeat([]int32{waiting}, g.Vertices()), balance.NewLoads(len(p.Limits), p.K()+1)
	for column := range limits {
		copy(limits[column], p.Limits[column])
	}
	tracker, sums := balance.NewTracker(g, parts, limits, 1), links.New(p.K()+1)
	loads, byEmptiness := tracker.Loads(), queue.New(p.K())
	for part := waiting - 1; part >= 0; part-- {
		byEmptiness.Set(part, 0)
	}
	fill := func(part int32) float64 { return -byEmptiness.Key(part) }
	for i, v := range order {
		if i%parallel.Grain == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		targets, weights := g.Arcs(v)
		sums.Gather(targets, weights, parts)
		weight := g.WeightColumn(0).At(int(v))
		best, _ := byEmptiness.Top() // no other part without a neighbour can win
		bestScore := score(sums.To(best), weight, fill(best))
		for _, part := range sums.Parts() {
			if part == waiting || !tracker.Fits(v, part) {
				continue
			}
			if s := score(sums.To(part), weight, fill(part)); s > bestScore || s == bestScore && fill(part) < fill(best) {
				best, bestScore = part, s
			}
		}
		parts[v] = best
		tracker.Move(v, waiting, best)
		byEmptiness.Set(best, -loads.Fill(best, limits))
	}
	return parts, nil
}

// BreadthFirst orders the vertices as a crawl meets them, from a random vertex of
// each component in turn.
func BreadthFirst(g *graph.Graph, seed uint64) []int32 {
	order, seen := make([]int32, 0, g.Vertices()), make([]bool, g.Vertices())
	for _, root := range random.New(seed).Permutation(g.Vertices()) {
		if seen[root] {
			continue
		}
		seen[root], order = true, append(order, root)
		for next := len(order) - 1; next < len(order); next++ {
			for _, u := range g.Neighbours(order[next]) {
				if !seen[u] {
					seen[u], order = true, append(order, u)
				}
			}
		}
	}
	return order
}
