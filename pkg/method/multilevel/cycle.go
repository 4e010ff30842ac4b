package multilevel

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/connect"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// A run holds what stays the same through the levels of a cycle.
type run struct {
	Preset
	size float64 // the work of one pass over the input
	// maxCut makes the largest cut of one part the objective.
	maxCut bool
	price  float64 // of a move away from the previous partition
}

func newRun(p method.Problem, preset Preset) run {
	return run{Preset: preset, size: sizeOf(p)}
}

// quick is r without its two slowest refiners.
func (r run) quick() run {
	r.Flows.Rounds = 0
	return r.withoutAnnealing()
}

func (r run) withoutAnnealing() run {
	r.Anneal.Sweeps = 0
	return r
}

// thrift is the share of its rewards that the input pays. A large one pays less, since each step of the work misses the cache.
func (r run) thrift() float64 {
	const largeInput, least = 4e6, 0.25
	return min(max(largeInput/r.size, least), 1)
}

func sizeOf(p method.Problem) float64 { return float64(p.Graph.ArcCount() + 4*p.Graph.Vertices()) }

// A result is a partition with its rank.
type result struct {
	parts []int32
	refine.Score
}

// fresh makes a partition from nothing. It coarsens to the same size whatever k
// is, and on the way back splits blocks as soon as they have vertices enough.
// It gives up if the top's partition cuts more than the share bar of the edge weight.
func (r run) fresh(ctx context.Context, p method.Problem, cutoff float64) (found result, promising bool) {
	r.Flows.Rounds = 0 // they are left to the V-cycles, so that a start that loses costs none
	progress.Phase(ctx, "coarsening")
	levels, top := coarsen.Hierarchy(ctx, p, r.Schedule)
	blocks, parts := []block{{0, int32(p.K())}}, make([]int32, top.Graph.Vertices())
	divide := func(level method.Problem, parts []int32, finest bool) {
		for len(blocks) < p.K() && ctx.Err() == nil && (finest || len(parts) >= 2*len(blocks)*r.PerBlock) {
			blocks = r.split(ctx, level, blocks, parts)
		}
	}
	progress.Phase(ctx, "cutting the top graph")
	divide(top, parts, len(levels) == 0)
	partOf := func(v int32) int32 {
		for _, level := range levels {
			v = level.ClusterOf[v]
		}
		return parts[v]
	}
	if cutoff < 1 && shareOfEdges(p, func(u, v int32) bool { return partOf(u) != partOf(v) }) > cutoff {
		return result{}, false
	}
	progress.Phase(ctx, "refining")
	return uncoarsen(levels, top, parts, func(level method.Problem, parts []int32, finest bool) refine.Score {
		divide(level, parts, finest)
		return r.refine(ctx, inBlocks(level, blocks), parts, finest)
	}), true
}

// cycle coarsens within the given parts, which it leaves alone, and refines on the
// way back: a V-cycle. Clusters also keep within the parts of any others, so that
// wherever one of those cuts better, a coarse move can take that over.
func (r run) cycle(ctx context.Context, p method.Problem, parts []int32, others ...[]int32) result {
	const verticesPerPart = 20
	schedule := r.Schedule
	schedule.Top = verticesPerPart * p.K()
	levels, top := coarsen.Hierarchy(ctx, p, schedule, append(others, parts)...)
	parts = slices.Clone(parts)
	for _, level := range levels {
		parts = coarsen.Lift(parts, level.ClusterOf, int(slices.Max(level.ClusterOf))+1)
	}
	return uncoarsen(levels, top, parts, func(level method.Problem, parts []int32, finest bool) refine.Score {
		return r.refine(ctx, level, parts, finest)
	})
}

// uncoarsen improves the parts of each level in turn, from the top to the input,
// and lets go of the levels that it has left.
func uncoarsen(levels []coarsen.Level, p method.Problem, parts []int32, improve func(method.Problem, []int32, bool) refine.Score) result {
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
	if r.maxCut {
		return result{parts, s.MaxCutScore()}
	}
	return result{parts, s.Score()}
}

// refine improves parts in place.
func (r run) refine(ctx context.Context, p method.Problem, parts []int32, finest bool) refine.Score {
	if ctx.Err() != nil {
		return refine.Score{ExtraMoves: math.MaxInt64} // worse than any partition
	}
	if !finest {
		if p.Nets != nil && sizeOf(p) > r.size/2 {
			return refine.Score{} // its nets cost as much as the input's, and offer little more
		}
		p = p.Relaxed()
	}
	if p.Connected {
		connect.Repair(ctx, p, parts)
	}
	s := refine.New(p, parts, r.price)
	s.Balance()
	if r.maxCut {
		s.LowerMaxCut(ctx, r.Sweeps)
		return s.MaxCutScore()
	}
	if p.Nets != nil {
		r.Preset = r.forVolume()
	}
	// What a refiner may waste goes by the level's size, and what it earns by the input's.
	const leaveChance = 0.4
	level, input := min(r.size, 2*sizeOf(p)), r.size*r.thrift()
	jet := func() {
		for _, round := range r.Jet {
			s.Jet(ctx, round, refine.Budget{Credit: r.JetBudget.Credit * level, Reward: r.JetBudget.Reward * input})
		}
	}
	if p.Nets != nil {
		if s.Smoothed(leaveChance, jet); !finest {
			return s.Score()
		}
	}
	jet()
	fm := func() {
		s.FM(ctx, r.FM, refine.Budget{Credit: r.FMBudget.Credit * min(level, r.FMSample), Reward: r.FMBudget.Reward * input})
	}
	s.Anneal(ctx, r.Anneal, r.AnnealWork*level)
	fm()
	if s.Flows(ctx, r.Flows, refine.Budget{Credit: r.FlowBudget.Credit * level, Reward: r.FlowBudget.Reward * r.size}) {
		fm()
	}
	return s.Score()
}
