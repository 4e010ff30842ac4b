package multilevel

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// recut gathers the parts in groups of about that many neighbours, cuts each group from
// nothing, and combines the result with what the group had. A fresh partition of many
// parts is better in some places and worse in others; here each place is judged by itself.
// It knows only the cut and the bounds on weight, and leaves parts alone.
func (r run) recut(ctx context.Context, p method.Problem, parts []int32, size int) []int32 {
	groupOf, count := neighbourGroups(p, parts, size)
	firstPart, grouped := parallel.Group(1, groupOf, count)
	parts = slices.Clone(parts)
	eachGroup(p, coarsen.Project(groupOf, parts, p.Threads), count, func(group int) []int32 { return grouped[firstPart[group]:firstPart[group+1]] },
		func(inner method.Problem, own, inside []int32) {
			if len(own) == 1 || len(inside) == 0 {
				return
			}
			had := make([]int32, len(inside))
			for at, v := range inside {
				had[at] = int32(slices.Index(own, parts[v]))
			}
			local := newRun(inner, r.Preset)
			for at, part := range local.combine(ctx, inner, local.solve(ctx, inner), local.rank(inner, had)).parts {
				parts[inside[at]] = own[part]
			}
		})
	return parts
}

// neighbourGroups grows groups from random parts. Each takes the free part with the most
// edge weight into it, give or take half, until it has that many parts.
func neighbourGroups(p method.Problem, parts []int32, size int) (groupOf []int32, count int) {
	groupOf = slices.Repeat([]int32{method.Free}, p.K())
	starts, members := parallel.Group(1, parts, p.K())
	order, draws, l := coarsen.Singletons(p.K()), random.New(p.Seed), links.New(p.K())
	random.Shuffle(draws, order)
	for _, next := range order {
		if groupOf[next] != method.Free {
			continue
		}
		l.Clear()
		for taken, most := 0, 1.0; taken < size && most > 0; taken++ {
			groupOf[next], most = int32(count), 0
			for _, v := range members[starts[next]:starts[next+1]] {
				targets, weights := p.Graph.Arcs(v)
				for i, u := range targets {
					l.Add(parts[u], weights.At(i))
				}
			}
			for _, part := range l.Parts() {
				if pull := float64(l.To(part)) * (0.5 + random.Fraction(draws.Uint64())); pull > most && groupOf[part] == method.Free {
					next, most = part, pull
				}
			}
		}
		count++
	}
	return groupOf, count
}

// eachGroup calls solve with the plain problem of each group of vertices: to cut those
// inside it among its own parts, which partsOf lists in rising order.
func eachGroup(p method.Problem, groupOf []int32, groups int, partsOf func(group int) []int32, solve func(inner method.Problem, own, inside []int32)) {
	starts, members := parallel.Group(1, groupOf, groups)
	places := parallel.Places(p.Threads, members)
	for group := range groups {
		own, inside := partsOf(group), members[starts[group]:starts[group+1]]
		inner := method.Problem{
			Graph: induced(p.Graph, inside, places, starts[group], 1), Limits: boundsOf(p.Limits, own), Floors: boundsOf(p.Floors, own),
			SoftFloors: p.SoftFloors, Seed: random.Hash(p.Seed, group), Threads: p.Threads,
		}
		if slices.ContainsFunc(inside, p.Pinned) {
			for _, v := range inside {
				inner.Fixed = append(inner.Fixed, int32(slices.Index(own, p.Fixed[v]))) // -1 is Free
			}
		}
		solve(inner, own, inside)
	}
}

func boundsOf(bounds balance.Loads, parts []int32) (own balance.Loads) {
	for _, column := range bounds {
		own = append(own, pick(column, parts))
	}
	return own
}
