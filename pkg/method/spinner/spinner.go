// Package spinner is Martella, Logothetis, Loukas and Siganos's Spinner: label
// propagation in supersteps, with a penalty on full parts and moves granted by lot.
//
// It serves Sunder's own binaries and is not a stable API.
package spinner

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
)

// The halting rule: MostIterations, or Patience iterations in a row that raise
// the score by no more than Tolerance of the best before them.
const (
	MostIterations = 145
	Patience       = 5
	Tolerance      = 0.001
)

// Partition runs Spinner from hashed parts. The lot keeps the limits only in
// expectation, so callers rebalance.
func Partition(ctx context.Context, p method.Problem) ([]int32, error) {
	progress.Phase(ctx, "propagating labels")
	s := Shard{Problem: p, Parts: hashing.Partition(p), Peers: 1}
	s.Loads = balance.LoadsOf(p.Graph, s.Parts, p.K())
	var best int64
	for i, stale := 0, 0; i < MostIterations && stale < Patience; i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if score := s.Iterate(random.Hash(p.Seed, i)); Improves(score, best) {
			best, stale = score, 0
		} else {
			stale++
		}
	}
	return s.Parts, nil
}

// Improves reports whether score is above best by more than the tolerance.
func Improves(score, best int64) bool { return float64(score-best) > Tolerance*float64(best) }
