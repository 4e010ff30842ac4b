// Package fennel is Tsourakakis, Gkantsidis, Radunovic and Vojnovic's Fennel, a
// streaming baseline.
//
// It serves Sunder's own binaries and is not a stable API.
package fennel

import (
	"context"
	"math"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/internal/onepass"
)

const gamma = 1.5

// Partition streams the vertices once. Heavy vertices can overfill a part, so
// callers rebalance.
func Partition(ctx context.Context, p method.Problem) ([]int32, error) {
	return onepass.Partition(ctx, p, onepass.BreadthFirst(p.Graph, p.Seed), scoreOf(p))
}

// scoreOf returns neighbours - alpha * gamma * size^(gamma - 1), where alpha is
// sqrt(k) * m / n^gamma. With weights, m and n are total weights and a vertex pays
// for each unit of its own. Parts of unequal limits count as scaled to the mean.
func scoreOf(p method.Problem) onepass.Score {
	k, m, n := float64(p.K()), float64(p.Graph.TotalEdgeWeight()), float64(max(p.Graph.TotalWeight(0), 1))
	alpha := math.Sqrt(k) * m / (n * math.Sqrt(n))
	meanLimit := 0.0
	for _, limit := range p.Limits[0] {
		meanLimit += float64(limit) / k
	}
	return func(links, weight int64, fill float64) float64 {
		// The conversion forbids a fused multiply-add, which only some CPUs have.
		return float64(links) - float64(float64(weight)*alpha*gamma*math.Sqrt(fill*meanLimit))
	}
}
