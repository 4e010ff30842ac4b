// Package multilevel is Sunder's default partitioner: it coarsens the graph, cuts
// the coarsest, and refines on every level on the way back.
//
// It serves Sunder's own binaries and is not a stable API.
package multilevel

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// Partition solves p, or returns an error that names the obstacle.
func Partition(ctx context.Context, p method.Problem, preset Preset) ([]int32, error) {
	if err := p.Obstacle(); err != nil {
		return nil, err
	}
	parts, err := Attempt(ctx, p, preset)
	if err != nil {
		return nil, err
	}
	if err := refine.Rebalance(ctx, p, parts); err != nil {
		return nil, err
	}
	return parts, nil
}

// Attempt is Partition for a coarse graph, whose limits may be out of reach: parts
// may end overloaded or empty. It ignores p.Previous, and fails only if ctx ends.
func Attempt(ctx context.Context, p method.Problem, preset Preset) ([]int32, error) {
	if p.K() == 1 {
		return make([]int32, p.Graph.Vertices()), nil
	}
	p.Previous = nil
	r := newRun(p, preset)
	var best result
	for start := range preset.Starts {
		p.Seed = random.Hash(p.Seed, start)
		if found := r.solve(ctx, p); start == 0 || found.Better(best.Score) {
			best = found
		}
	}
	return r.cycles(ctx, p, best, preset.Cycles).parts, ctx.Err()
}

// Improve changes parts, in which fixed vertices must be in place, for a partition
// that is no worse: with less overload, or as much and less cut. It keeps within
// p.MaxMoves if parts does. Limits may be 0, and parts may be empty. If ctx ends, it
// stops early.
func Improve(ctx context.Context, p method.Problem, parts []int32, preset Preset) {
	start := result{parts, refine.New(p, parts, 0).Score()}
	copy(parts, newRun(p, preset).cycles(ctx, p, start, 1+preset.Cycles).parts)
}

// cycles returns the best that so many V-cycles make of a partition.
func (r run) cycles(ctx context.Context, p method.Problem, best result, count int) result {
	for cycle := 0; cycle < count && ctx.Err() == nil; cycle++ {
		p.Seed = random.Hash(p.Seed, cycle)
		if found := r.cycle(ctx, p, best.parts); found.Better(best.Score) {
			best = found
		}
	}
	return best
}
