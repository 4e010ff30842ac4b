package multilevel

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/measure/topology"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// multisect cuts the graph among the outermost groups of a hierarchy, then each group's
// share among its own groups, and so on. A level gets slack and effort by what its
// edges cost beyond those of the next. Parts may end a little overloaded.
func (r run) multisect(ctx context.Context, p method.Problem, h topology.Hierarchy) []int32 {
	if len(h.Counts) == 1 || p.Graph.Vertices() == 0 {
		return r.attempt(ctx, p)
	}
	span := h.Spans()[0]
	groups := make([]block, h.Counts[0])
	for i := range int32(len(groups)) {
		groups[i] = block{i * span, (i + 1) * span}
	}
	kept, outer := min(1.5*h.Distances[1]/h.Distances[0], 0.5), r
	if kept < 0.5 {
		outer.Starts, outer.Cycles = r.Starts+r.TightCycles, r.Cycles+r.TightCycles/2
	}
	groupOf := outer.attempt(ctx, inBlocksKeeping(p, groups, func(block) float64 { return kept }))

	parts, places := make([]int32, len(groupOf)), make([]int32, len(groupOf))
	starts, members := coarsen.Members(groupOf, len(groups))
	for at, v := range members {
		places[v] = int32(at)
	}
	for i, group := range groups {
		inside := members[starts[i]:starts[i+1]]
		inner := method.Problem{
			Graph: induced(p.Graph, inside, places, starts[i]), Limits: group.slice(p.Limits), Floors: group.slice(p.Floors),
			SoftFloors: p.SoftFloors, Seed: random.Hash(p.Seed, i), Threads: p.Threads,
		}
		if slices.ContainsFunc(inside, p.Pinned) {
			for _, v := range inside {
				inner.Fixed = append(inner.Fixed, max(p.Fixed[v]-group.first, method.Free))
			}
		}
		below := topology.Hierarchy{Counts: h.Counts[1:], Distances: h.Distances[1:]}
		for at, part := range r.multisect(progress.Watched(ctx, nil), inner, below) {
			parts[inside[at]] = group.first + part
		}
	}
	return parts
}

// attempt is Attempt for a caller that looks at ctx itself.
func (r run) attempt(ctx context.Context, p method.Problem) []int32 {
	if p.Graph.Vertices() == 0 {
		return nil
	}
	parts, _ := Attempt(ctx, p, r.Preset)
	return parts
}

// slice returns the bounds of b's parts.
func (b block) slice(bounds balance.Loads) (own balance.Loads) {
	for _, column := range bounds {
		own = append(own, column[b.first:b.end])
	}
	return own
}
