package packing

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// exchange lowers the violation by moves and swaps between two parts, until none helps.
func (k *packer) exchange(ctx context.Context) {
	const mostStalls = 8
	effort := 1<<22 + 64*len(k.movable)
	for stalls := 0; !k.tracker.Within() && effort > 0 && ctx.Err() == nil; {
		before := violation(k.tracker)
		for column := range k.Limits {
			effort -= k.relieve(column, k.Limits[column], effort) + len(k.movable)
		}
		for column, floors := range k.Floors {
			effort -= k.relieve(column, floors, effort) + len(k.movable)
		}
		if violation(k.tracker) >= before {
			if stalls++; stalls > mostStalls || !k.passOn() {
				return
			}
		}
	}
}

// passOn hands the excess of a part to another, by a swap that adds no violation, and reports whether it
// found one. With no slack, the last overloaded part may have no pair that fits the last open one.
func (k *packer) passOn() bool {
	weights, loads, limits := k.Graph.WeightColumn(0), k.tracker.Loads()[0], k.Limits[0]
	byWeight := make(map[int64]int32, len(k.movable))
	for _, u := range k.movable {
		byWeight[weights.At(int(u))] = u
	}
	first := k.random.Below(len(k.movable))
	for i := range k.movable {
		v := k.movable[(first+i)%len(k.movable)]
		if from := k.parts[v]; loads[from] > limits[from] {
			u, found := byWeight[weights.At(int(v))-loads[from]+limits[from]]
			if found && k.parts[u] != from && k.try(v, k.parts[u], u, level) < level {
				return true
			}
		}
	}
	return false
}

// relieve makes one pass that takes weight from the parts above their bounds in
// column to those below, and returns the effort that it spent.
func (k *packer) relieve(column int, bounds []int64, effort int) (spent int) {
	weights, loads := k.Graph.WeightColumn(column), k.tracker.Loads()[column]
	weigh := func(v int32) int64 { return weights.At(int(v)) }
	members := make([][]int32, k.K())
	for _, v := range k.movable {
		members[k.parts[v]] = append(members[k.parts[v]], v)
	}
	var open []int32
	for _, part := range k.random.Permutation(k.K()) {
		if loads[part] < bounds[part] {
			open = append(open, part)
			slices.SortStableFunc(members[part], func(u, v int32) int { return cmp.Compare(weigh(u), weigh(v)) })
		}
	}
	next := 0 // goes round the open parts, so that the full ones are not met first each time
	for from := range int32(k.K()) {
		for tried := 0; tried < len(open) && loads[from] > bounds[from] && spent < effort; tried++ {
			to := open[next%len(open)]
			next++
			spent++
			for _, v := range members[from] {
				wanted := min(loads[from]-bounds[from], bounds[to]-loads[to])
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
// if that lowers the violation.
func (k *packer) swap(v, to int32, partners []int32) {
	const mostTries = 8
	for _, u := range partners[:min(len(partners), mostTries)] {
		if k.parts[u] == to && k.try(v, to, u, 0) < 0 {
			return
		}
	}
}

// searchRandomly makes random moves and swaps that add no violation, and a random move
// whatever it adds when those have stalled. It ends at the best packing that it met.
func (k *packer) searchRandomly(ctx context.Context) {
	few := min(len(k.movable), 32)
	steps := 4096 * few * few
	draw := func() int32 { return k.movable[k.random.Below(len(k.movable))] }
	best, least := slices.Clone(k.parts), violation(k.tracker)
	patience, stalled := 8*len(k.movable)*min(k.K(), 32), 0
	for step := 0; step < steps && !k.tracker.Within() && (step%4096 > 0 || ctx.Err() == nil); step++ {
		v, u, tolerance := draw(), draw(), level
		to := k.parts[u]
		if step%4 == 0 {
			u, to = noPartner, int32(k.random.Below(k.K()))
		}
		if to == k.parts[v] {
			continue
		}
		if stalled++; stalled > patience {
			if found := violation(k.tracker); found < least {
				least = found
				copy(best, k.parts)
			}
			tolerance, stalled = math.Inf(1), 0
		}
		if k.try(v, to, u, tolerance) < -level {
			stalled = 0
		}
	}
	if violation(k.tracker) > least {
		for _, v := range k.movable {
			if k.parts[v] != best[v] {
				k.move(v, best[v])
			}
		}
	}
}
