// Package multilevel is Sunder's default partitioner: it coarsens the graph, cuts
// the coarsest, and refines on every level on the way back.
//
// It serves Sunder's own binaries and is not a stable API.
package multilevel

import (
	"context"
	"slices"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/connect"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// Partition solves p, or returns an error that names the obstacle. If that is the
// move budget, the error is a *MovesError. Under a time limit, once it has a partition,
// the end of ctx is no error but ends the search.
func Partition(ctx context.Context, p method.Problem, preset Preset) ([]int32, error) {
	search := evolution{run: newRun(p, preset), strict: true}
	if preset.TimeLimit > 0 {
		search.deadline, preset = time.Now().Add(preset.TimeLimit), Default // so that there soon is a result
	}
	if err := p.Obstacle(); err != nil {
		return nil, err
	}
	if p.Connected {
		if err := connect.Obstacle(p); err != nil {
			return nil, err
		}
	}
	var parts []int32
	var err error
	if p.Previous == nil {
		parts, err = fromNothing(ctx, p, preset)
	} else {
		start := extended(p)
		if p.SoftFloors {
			p.Floors = lowered(p, start)
		}
		parts, err = fromPrevious(ctx, p, preset, start)
	}
	if err != nil {
		return nil, err
	}
	if p.MaxPartCut {
		progress.Phase(ctx, "evening out the parts' cuts")
		r := newRun(p, preset)
		r.maxCut = true
		parts = r.polish(ctx, p, r.rank(p, parts), 2+preset.Cycles).parts
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if search.Generations > 0 {
		const largeEnoughForThreads = 1 << 23
		search.p, search.maxCut = p, p.MaxPartCut
		search.sideBySide = search.size < largeEnoughForThreads && memory.Check(brood*Memory(p)+PopulationMemory(p), "breeding") == nil
		if parts = search.from(ctx, parts); ctx.Err() != nil && search.deadline.IsZero() {
			return nil, ctx.Err()
		}
	}
	if p.Previous != nil && !p.MaxPartCut {
		refine.New(p, parts, 0).UndoIdleMoves()
	}
	return parts, nil
}

func fromNothing(ctx context.Context, p method.Problem, preset Preset) ([]int32, error) {
	r := newRun(p, preset)
	parts := r.attempt(ctx, p)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if refine.Settled(p, parts) {
		return parts, nil
	}
	if err := refine.Rebalance(ctx, p, parts); err != nil {
		return parts, err
	}
	// Rebalancing took little notice of the edges.
	return r.polish(ctx, p, r.rank(p, parts), 1).parts, nil
}

// Attempt is Partition for a coarse graph, whose limits may be out of reach: parts
// may end overloaded or empty. It ignores p.Previous, and fails only if ctx ends.
func Attempt(ctx context.Context, p method.Problem, preset Preset) ([]int32, error) {
	p.Previous = nil
	r := newRun(p, preset)
	return evolution{run: r, p: p}.from(ctx, r.attempt(ctx, p)), ctx.Err()
}

// attempt is Attempt with no evolution, for a caller that looks at ctx itself. Of r it takes only the preset.
func (r run) attempt(ctx context.Context, p method.Problem) []int32 {
	if p.K() == 1 || p.Graph.Vertices() == 0 {
		return make([]int32, p.Graph.Vertices())
	}
	p.Previous = nil
	if parts, packed := wholeComponents(ctx, p); packed {
		return parts
	}
	r = newRun(p, r.Preset)
	// Only the last start anneals, and only the last combination runs flows.
	effort := func(start int) run {
		if start < r.Starts-1 {
			return r.quick()
		}
		return r
	}
	best := effort(0).start(ctx, p)
	for start := 1; start < r.Starts && ctx.Err() == nil; start++ {
		p.Seed = random.Hash(p.Seed, start)
		best = effort(start).combine(ctx, p, best, effort(start).start(ctx, p))
	}
	if size := min(r.Recut, p.K()/2); size > 2 && p.Nets == nil && p.Hierarchy == nil && !p.Connected {
		if found := r.rank(p, r.recut(ctx, p, best.parts, size)); found.Better(best.Score) {
			best = found
		}
	}
	cycles := r.Cycles
	if p.Nets != nil {
		cycles += r.TightCycles / 2
	} else if len(p.Limits) > 1 || len(p.Promised().Floors) > 0 || p.Connected {
		cycles += r.TightCycles
	}
	if r.size < r.SmallSize {
		cycles = max(cycles, 1)
	}
	return r.cycles(ctx, p, best, cycles).parts
}

// start makes a partition from nothing. The first cut knows only the plain cut and the
// bounds on weight, so a V-cycle then brings in whatever else p asks for.
func (r run) start(ctx context.Context, p method.Problem) result {
	plain := p
	plain.Nets, plain.Hierarchy, plain.Connected = nil, nil, false
	switch {
	case p.Hierarchy != nil:
		return r.cycle(ctx, p, r.multisect(ctx, plain, *p.Hierarchy))
	case p.Nets != nil: // beside a V-cycle on the nets, further plain starts cost little
		thorough := r
		thorough.Starts += r.TightCycles / 2
		return r.cycle(ctx, p, thorough.attempt(ctx, plain))
	case p.Connected:
		return r.cycle(ctx, p, r.solve(ctx, plain).parts)
	}
	return r.solve(ctx, p)
}

// combine runs a V-cycle from the better of two partitions, in which it can take over what
// the other does better. The result is no worse than either.
func (r run) combine(ctx context.Context, p method.Problem, a, b result) result {
	if b.Better(a.Score) {
		a, b = b, a
	}
	if child := r.withoutAnnealing().cycle(ctx, p, a.parts, b.parts); child.Better(a.Score) {
		return child
	}
	return a
}

// Improve changes parts, in which fixed vertices must be in place, for a partition
// that is no worse: with less overload, or as much and less cut. It keeps within
// p.MaxMoves if parts does. Limits may be 0, and parts may be empty. If ctx ends, it
// stops early.
func Improve(ctx context.Context, p method.Problem, parts []int32, preset Preset) {
	r := newRun(p, preset)
	r.maxCut, r.Generations = p.MaxPartCut, r.Generations/4 // its callers come back several times
	copy(parts, evolution{run: r, p: p}.from(ctx, r.cycles(ctx, p, r.rank(p, parts), 1+preset.Cycles).parts))
}

// polish is cycles for a partition that meets every constraint, and must go on to.
// Under tight limits a V-cycle may not find its way back within them, so the input
// level is also refined by itself.
func (r run) polish(ctx context.Context, p method.Problem, best result, cycles int) result {
	for cycle := range cycles {
		p.Seed = random.Hash(p.Seed, cycle)
		best = r.better(ctx, p, best, r.cycle(ctx, p, best.parts).parts)
	}
	parts := slices.Clone(best.parts)
	r.refine(ctx, p, parts, true)
	return r.better(ctx, p, best, parts)
}

// better returns parts if they can be made to meet every constraint and then beat best.
func (r run) better(ctx context.Context, p method.Problem, best result, parts []int32) result {
	if refine.Rebalance(progress.Watched(ctx, nil), p, parts) == nil {
		if found := r.rank(p, parts); found.Better(best.Score) {
			return found
		}
	}
	return best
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

// Memory estimates the bytes that Partition or Improve needs beside the graph. It
// does not grow with k. Meshes need about half of it, and graphs whose coarse levels
// keep their edges a little more.
func Memory(p method.Problem) int64 {
	const perPackedVertex, perPackedByte = 64, 2 // the coarse levels are packed too
	if g := p.Graph; g.Packed != nil {
		return perPackedVertex*int64(g.Vertices()) + perPackedByte*g.Packed.Bytes()
	}
	return PlainMemory(int64(p.Graph.Vertices()), int64(p.Graph.ArcCount()))
}

// PlainMemory is Memory for a graph of that size that is not packed.
func PlainMemory(vertices, arcs int64) int64 { return 100*vertices + 24*arcs }

// VolumeMemory is what the volume needs on top of Memory: the nets, their copies and
// the new weights, on two levels at once.
func VolumeMemory(g *graph.Graph) int64 { return 48 * int64(g.ArcCount()+g.Vertices()) }
