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
	"github.com/sunder-graph/sunder/pkg/method/hashing"
)

// The halting rule: mostIterations, or patience iterations in a row that raise
// the score by no more than tolerance of the best before them.
const (
	mostIterations = 145
	patience       = 5
	tolerance      = 0.001
)

// Partition runs Spinner from hashed parts. The lot keeps the limits only in
// expectation, so callers rebalance.
func Partition(ctx context.Context, p method.Problem) ([]int32, error) {
	progress.Phase(ctx, "propagating labels")
	s := Shard{Shard: method.Whole(p, hashing.Partition(p))}
	var best int64
	for i, stale := 0, 0; i < mostIterations && stale < patience; i++ {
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
func Improves(score, best int64) bool { return float64(score-best) > tolerance*float64(best) }
