package hyper

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Score is BiFennel's worth of a part that holds copies of that many of a
// vertex's neighbours, and would hold that many edges with the vertex.
func Score(neighbours, edges int64) float64 {
	return float64(neighbours) - math.Sqrt(float64(max(edges, 0)))
}

// Stream is BiFennel's pass: each unplaced node in turn goes to the part with the
// best Score among those with room. A node that fits nowhere stays unplaced, as do
// the rest if ctx ends. Nil for order means the nodes' own order.
func (p *Placement) Stream(ctx context.Context, order []int32) {
	affinities := NewAffinities(p.K())
	for nodes := range slices.Chunk(p.HeavyFirst(order), 64) {
		if ctx.Err() != nil {
			return
		}
		for _, v := range nodes {
			affinities.prefetch(p, p.Nets.Of(v))
		}
		for _, v := range nodes {
			p.Move(v, p.bestScored(affinities, v))
		}
	}
}

// Restream lifts each placed node in turn, and places it again as Stream would.
func (p *Placement) Restream() {
	affinities := NewAffinities(p.K())
	for v := range int32(p.Nodes()) {
		if p.Parts[v] != Unplaced {
			p.Move(v, Unplaced)
			p.Move(v, p.bestScored(affinities, v))
		}
	}
}

// Repack places the nodes of an empty placement, the heavy ones first: each in the
// part that it wants if that has room, and else as Stream would.
func (p *Placement) Repack(wanted []int32) {
	affinities := NewAffinities(p.K())
	for _, v := range p.HeavyFirst(nil) {
		if part := wanted[v]; part != Unplaced && p.Fits(v, part) {
			p.Move(v, part)
		} else {
			p.Move(v, p.bestScored(affinities, v))
		}
	}
}

func (p *Placement) bestScored(affinities *Affinities, v int32) int32 {
	// No part without a neighbour beats the lightest.
	best := p.Lightest()
	if !p.Fits(v, best) {
		return Unplaced
	}
	affinities.Sum(p, v, Exact)
	score := func(part int32) float64 { return Score(affinities.Towards[part]/Unit, p.Loads[part]+p.Weights[v]) }
	bestScore := score(best)
	for _, part := range affinities.Parts {
		if s := score(part); s > bestScore && p.Fits(v, part) {
			best, bestScore = part, s
		}
	}
	return best
}

// HeavyFirst lists the unplaced nodes, in the given order or else in their
// own. But those that might find no room late in a stream come first,
// the heaviest before all.
func (p *Placement) HeavyFirst(order []int32) []int32 {
	var total int64
	for _, load := range p.Loads {
		total += load
	}
	waiting := make([]int32, 0, p.Nodes())
	for i := range int32(p.Nodes()) {
		v := i
		if order != nil {
			v = order[i]
		}
		if p.Parts[v] == Unplaced {
			waiting, total = append(waiting, v), total+p.Weights[v]
		}
	}
	// While a node waits, the lightest part holds less than total/k.
	safe := p.Limit - (total-1)/int64(p.K())
	var heavy []int32
	light := slices.DeleteFunc(waiting, func(v int32) bool {
		if p.Weights[v] > safe {
			heavy = append(heavy, v)
		}
		return p.Weights[v] > safe
	})
	slices.SortStableFunc(heavy, func(a, b int32) int { return cmp.Compare(p.Weights[b], p.Weights[a]) })
	return slices.Insert(light, 0, heavy...)
}
