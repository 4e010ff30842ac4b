package multilevel

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// A run holds what stays the same through the levels of a cycle.
type run struct {
	Preset
	size float64 // the work of one pass over the input
	// spread makes the largest cut of one part the objective.
	spread bool
	price  float64 // of a move away from the previous partition
}

func newRun(p method.Problem, preset Preset) run {
	return run{Preset: preset, size: float64(len(p.Graph.Targets) + 4*p.Graph.Vertices())}
}

// A result is a partition with its rank.
type result struct {
	parts []int32
	refine.Score
}

// fresh makes a partition from nothing. It coarsens to the same size whatever k
// is, and on the way back splits blocks as soon as they have vertices enough.
func (r run) fresh(ctx context.Context, p method.Problem) result {
	levels, top, _ := coarsen.Hierarchy(ctx, p, nil, coarsen.Pace{Top: r.Top, Growth: r.Growth, Rounds: r.Rounds, Degree: r.Degree})
	blocks := []block{{0, int32(p.K())}}
	return ascend(levels, top, make([]int32, top.Graph.Vertices()), func(level method.Problem, parts []int32, finest bool) refine.Score {
		for len(blocks) < p.K() && (finest || len(parts) >= 2*len(blocks)*r.PerBlock) {
			blocks = r.split(ctx, level, blocks, parts)
		}
		return r.refine(ctx, inBlocks(level, blocks), parts, finest)
	})
}

// cycle coarsens within the given parts, which it leaves alone, and refines on the
// way back: a V-cycle.
func (r run) cycle(ctx context.Context, p method.Problem, parts []int32) result {
	levels, top, parts := coarsen.Hierarchy(ctx, p, slices.Clone(parts), coarsen.Pace{Top: 20 * p.K(), Growth: r.Growth, Rounds: r.Rounds, Degree: r.Degree})
	return ascend(levels, top, parts, func(level method.Problem, parts []int32, finest bool) refine.Score {
		return r.refine(ctx, level, parts, finest)
	})
}

// ascend improves the parts of each level in turn, from the top to the input,
// and lets go of the levels that it has left.
func ascend(levels []coarsen.Level, p method.Problem, parts []int32, improve func(method.Problem, []int32, bool) refine.Score) result {
	for i := len(levels) - 1; i >= 0; i-- {
		improve(p, parts, false)
		p, parts = levels[i].Problem, coarsen.Project(parts, levels[i].ClusterOf, p.Threads)
		levels[i] = coarsen.Level{}
	}
	return result{parts, improve(p, parts, true)}
}

// rank scores parts by the run's objective, with no price on moves.
func (r run) rank(p method.Problem, parts []int32) result {
	s := refine.New(p, parts, 0)
	if r.spread {
		return result{parts, s.SpreadScore()}
	}
	return result{parts, s.Score()}
}

// refine improves parts in place.
func (r run) refine(ctx context.Context, p method.Problem, parts []int32, finest bool) refine.Score {
	if !finest {
		p = p.Relaxed(1)
	}
	s := refine.New(p, parts, r.price)
	s.Evict()
	if r.spread {
		s.Spread(ctx, r.Sweeps)
		return s.SpreadScore()
	}
	for _, round := range r.Jet {
		s.Jet(ctx, round, r.JetBudget.Scaled(r.size))
	}
	s.FM(ctx, r.FM, r.FMBudget.Scaled(r.size))
	return s.Score()
}
