// Package ldg is Stanton and Kliot's linear deterministic greedy, a streaming
// baseline.
//
// It serves Sunder's own binaries and is not a stable API.
package ldg

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/internal/onepass"
)

// Partition streams the vertices once. Heavy vertices can overfill a part, so
// callers rebalance.
func Partition(ctx context.Context, p method.Problem) ([]int32, error) {
	return onepass.Partition(ctx, p, onepass.BreadthFirst(p.Graph, p.Seed), score)
}

// score is neighbours * (1 - size / capacity).
func score(links, _ int64, fill float64) float64 { return float64(links) * (1 - fill) }
