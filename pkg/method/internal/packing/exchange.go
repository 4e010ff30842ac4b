package packing

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// exchange lowers the overload by moves and swaps between an overloaded part and
// one with room, until none helps.
func (k *packer) exchange(ctx context.Context) {
	effort := 1<<22 + 64*len(k.movable)
	for before := math.Inf(1); !k.tracker.Balanced() && k.tracker.Overload() < before && effort > 0 && ctx.Err() == nil; {
		before = k.tracker.Overload()
		for column := range k.Limits {
			effort -= k.relieve(column, effort) + len(k.movable)
		}
	}
}

// relieve makes one pass over the parts that are overloaded in column, and
// returns the effort that it spent.
func (k *packer) relieve(column, effort int) (spent int) {
	weights, loads, limits := k.Graph.WeightColumn(column), k.tracker.Loads()[column], k.Limits[column]
	weigh := func(v int32) int64 { return weights.At(int(v)) }
	members := make([][]int32, k.K())
	for _, v := range k.movable {
		members[k.parts[v]] = append(members[k.parts[v]], v)
	}
	var open []int32
	for _, part := range k.random.Permutation(k.K()) {
		if loads[part] < limits[part] {
			open = append(open, part)
			slices.SortStableFunc(members[part], func(u, v int32) int { return cmp.Compare(weigh(u), weigh(v)) })
		}
	}
	next := 0 // goes round the open parts, so that the full ones are not met first each time
	for from := range int32(k.K()) {
		for tried := 0; tried < len(open) && loads[from] > limits[from] && spent < effort; tried++ {
			to := open[next%len(open)]
			next++
			spent++
			for _, v := range members[from] {
				wanted := min(loads[from]-limits[from], limits[to]-loads[to])
				if wanted <= 0 {
					break
				}
				spent++
				if k.parts[v] == from && k.try(v, to, noPartner, 0) >= 0 {
					// The best partner is lighter by just what is wanted.
					at, _ := slices.BinarySearchFunc(members[to], weigh(v)-wanted, func(u int32, w int64) int { return cmp.Compare(weigh(u), w) })
					k.swap(v, to, members[to][max(at-1, 0):])
				}
			}
		}
	}
	return spent
}

// swap exchanges v for one of the first partners that are still in the part to,
// if that lowers the overload.
func (k *packer) swap(v, to int32, partners []int32) {
	const mostTries = 8
	for _, u := range partners[:min(len(partners), mostTries)] {
		if k.parts[u] == to && k.try(v, to, u, 0) < 0 {
			return
		}
	}
}

// searchRandomly makes random moves and swaps that add no overload, and a random move
// whatever it adds when those have stalled. It ends at the best packing that it met.
func (k *packer) searchRandomly(ctx context.Context) {
	const level = 1e-9 // a rise below this is rounding
	few := min(len(k.movable), 32)
	steps := 4096 * few * few
	draw := func() int32 { return k.movable[k.random.Below(len(k.movable))] }
	best, least := slices.Clone(k.parts), k.tracker.Overload()
	patience, stalled := 8*len(k.movable)*min(k.K(), 32), 0
	for step := 0; step < steps && !k.tracker.Balanced() && (step%4096 > 0 || ctx.Err() == nil); step++ {
		v, u, tolerance := draw(), draw(), level
		to := k.parts[u]
		if step%4 == 0 {
			u, to = noPartner, int32(k.random.Below(k.K()))
		}
		if to == k.parts[v] {
			continue
		}
		if stalled++; stalled > patience {
			if overload := k.tracker.Overload(); overload < least {
				least = overload
				copy(best, k.parts)
			}
			tolerance, stalled = math.Inf(1), 0
		}
		if k.try(v, to, u, tolerance) < -level {
			stalled = 0
		}
	}
	if k.tracker.Overload() > least {
		for _, v := range k.movable {
			if k.parts[v] != best[v] {
				k.move(v, best[v])
			}
		}
	}
}
