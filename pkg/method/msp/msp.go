// Package msp is Zeng and Wu's multi-level stepwise partitioning. Weighted label
// propagation and contraction shrink the graph level by level, stepwise PRC cuts
// the top graph, and its parts are handed down unrefined.
//
// It serves Sunder's own binaries and is not a stable API.
package msp

import (
	"context"
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/initial"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// Coarsening stops at an eighth of the input's vertices, or at 32 for each part.
// Nothing refines the cut, so every further level would cost some of it.
const shrink, topVerticesPerPart = 8, 32

// Partition solves p, or names the obstacle.
func Partition(ctx context.Context, p method.Problem) ([]int32, error) {
	if err := p.Obstacle(); err != nil {
		return nil, err
	}
	parts, err := Attempt(ctx, p, int64(p.Graph.Vertices()))
	if err != nil {
		return nil, err
	}
	return parts, refine.Rebalance(ctx, p, parts)
}

// Attempt is Partition for a graph that was contracted from inputVertices. Its
// own may be too heavy to balance, which is no error. It fails only if ctx ends.
func Attempt(ctx context.Context, p method.Problem, inputVertices int64) ([]int32, error) {
	top, caps := p, clusterCaps(p)
	var levels [][]int32 // each vertex's cluster
	for int64(top.Graph.Vertices()) > max(inputVertices/shrink, topVerticesPerPart*int64(p.K())) {
		progress.Phase(ctx, "coarsening level %d, %d vertices", len(levels), top.Graph.Vertices())
		rules := coarsen.Rules{Caps: caps, Seed: random.Hash(p.Seed, len(levels)), Threads: p.Threads}
		clusterOf := propagate(ctx, top.Graph, rules)
		coarsen.GroupSingletons(top.Graph, clusterOf, rules, len(clusterOf))
		clusters := coarsen.Number(clusterOf)
		if clusters > len(clusterOf)/20*19 || clusters < p.K() || ctx.Err() != nil {
			break
		}
		top.Graph, levels = coarsen.Contract(top.Graph, clusterOf, clusters, p.Threads), append(levels, clusterOf)
	}

	progress.Phase(ctx, "cutting the top graph, %d vertices", top.Graph.Vertices())
	parts, err := initial.Stepwise(ctx, top)
	if err != nil {
		return nil, err
	}
	if err := refine.Rebalance(progress.Watched(ctx, nil), top, parts); err != nil && !errors.Is(err, fault.ErrInput) {
		return nil, err
	}
	for _, clusterOf := range slices.Backward(levels) {
		parts = coarsen.Project(parts, clusterOf, p.Threads)
	}
	return parts, nil
}

func clusterCaps(p method.Problem) []int64 {
	caps := make([]int64, len(p.Limits))
	for column, limits := range p.Limits {
		caps[column] = ClusterCap(slices.Min(limits), p.Graph.TotalWeight(column)/int64(p.K()))
	}
	return caps
}

// ClusterCap is the most that a cluster may weigh, given a part's limit and its
// even share. Clusters within a part's slack can always be balanced. With next
// to no slack the cap stays useful, and the input level is rebalanced instead.
func ClusterCap(limit, share int64) int64 {
	return max(min(limit-share, share/4), share/128)
}
