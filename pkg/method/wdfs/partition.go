package wdfs

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
)

// The smallest part has room for this many of the largest clusters, so that they pack.
const clustersPerPart = 32

// Partition packs whole clusters into the parts. It may leave parts overloaded or
// empty, so callers rebalance.
func Partition(ctx context.Context, p method.Problem) ([]int32, error) {
	size := max(slices.Min(p.Limits[0])/clustersPerPart, 1)
	bounds := Bounds{divideUp(p.Graph.TotalWeight(0), size), size}
	clusterOf, top := grow(ctx, p.Graph, Options{Bounds: bounds, Seed: p.Seed, Threads: p.Threads})
	progress.Phase(ctx, "packing %d clusters", top.Vertices())
	parts, err := multilevel.Attempt(progress.Watched(ctx, nil), coarsen.Merge(p, clusterOf, top.Vertices()), multilevel.Fast)
	if err != nil {
		return nil, err
	}
	return coarsen.Project(parts, clusterOf, p.Threads), nil
}
