package dishap

import (
	"cmp"
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// capGrowth is the factor by which the cap rises from level to level. Without a
// cap, one round of single linkage can chain most of a social graph into one cluster.
const capGrowth = 4

// FirstLevel returns the rules for clustering that many vertices of that weight.
func FirstLevel(linkage Linkage, vertices, total int64, seed uint64) Level {
	return Level{linkage, max(total/vertices, 1), seed}.Next(total)
}

// Next returns the rules of the level above l, in a graph of that weight.
func (l Level) Next(total int64) Level {
	return Level{l.Linkage, min(l.Cap, total/capGrowth+1) * capGrowth, random.Hash(l.Seed, 0)}
}

// Sequence clusters a graph of similarities, from that level up until no edge is
// left. It returns each vertex's position in the order of the hierarchy's leaves:
// the weight of the vertices before it.
func Sequence(ctx context.Context, g *graph.Graph, level Level, threads int) ([]int64, error) {
	type merged struct {
		clusterOf []int32
		offsets   []int64
	}
	var hierarchy []merged
	for total := g.TotalWeight(0); g.Edges() > 0; level = level.Next(total) {
		progress.Phase(ctx, "clustering level %d", len(hierarchy)+1)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clusterOf, offsets := level.merge(g, threads)
		hierarchy = append(hierarchy, merged{clusterOf, offsets})
		g = coarsen.ContractBy(g, clusterOf, coarsen.Number(clusterOf), threads, level.Linkage.Join)
	}
	positions := weightsOf(g)
	parallel.PrefixSum(positions)
	for _, r := range slices.Backward(hierarchy) {
		for v, cluster := range r.clusterOf {
			r.offsets[v] += positions[cluster]
		}
		positions = r.offsets
	}
	return positions, nil
}

// merge is one Boruvka round: every cluster picks, and the picks are granted from
// the highest rank down while they fit under the cap.
func (l Level) merge(g *graph.Graph, threads int) (roots []int32, offsets []int64) {
	n, weights := g.Vertices(), weightsOf(g)
	picks := make([]Pick, n)
	parallel.For(threads, n, parallel.Grain/16, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			picks[v].From = int64(v)
			targets, joined := g.Arcs(int32(v))
			for i, u := range targets {
				l.Consider(&picks[v], int64(u), joined.At(i), weights[v], weights[u])
			}
		}
	})
	picks = slices.DeleteFunc(picks, func(p Pick) bool { return p.Rank == 0 })
	slices.SortFunc(picks, func(a, b Pick) int { return cmp.Or(cmp.Compare(b.Rank, a.Rank), cmp.Compare(a.From, b.From)) })
	forest := NewForest(weights)
	for _, pick := range picks {
		forest.Join(int32(pick.From), int32(pick.To), l.Cap)
	}
	roots, offsets = make([]int32, n), make([]int64, n)
	for v := range int32(n) {
		roots[v], offsets[v], _ = forest.Locate(v)
	}
	return roots, offsets
}

func weightsOf(g *graph.Graph) []int64 {
	weights := make([]int64, g.Vertices())
	for v := range weights {
		weights[v] = g.WeightColumn(0).At(v)
	}
	return weights
}
