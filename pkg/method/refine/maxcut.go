package refine

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// LowerMaxCut lowers the largest cut of any one part, in at most that many sweeps. It
// needs a price of 0, and its moves add to no overload.
//
// The maximum itself gives no direction while several parts are near it. So moves
// lower the strain, the sum of a power of the parts' cuts: first the 4th, and at
// last the 32nd. A stage ends when a sweep lowers the matching norm by under 0.05%.
func (s *State) LowerMaxCut(ctx context.Context, sweeps int) {
	d := maxCutRefiner{State: s, cuts: s.partCuts()}
	s.checkpoint()
	least := slices.Max(d.cuts)
	for d.squarings = 2; d.squarings <= 5; d.squarings++ {
		for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
			d.scale, d.salt = 1/float64(slices.Max(d.cuts)+1), s.random.Uint64()
			before := d.powerSum()
			d.sweep()
			if worst := slices.Max(d.cuts); worst <= least {
				least = worst
				s.checkpoint()
			}
			if d.powerSum() > before*(1-float64(int(1)<<d.squarings)/2000) {
				break
			}
		}
	}
	s.rollBack(0)
}

// partCuts returns the edge weight that leaves each part.
func (s *State) partCuts() []int64 {
	cuts := make([]int64, s.K())
	copy(cuts, s.OuterCuts)
	for v := range s.boundary.within(0, len(s.parts)) {
		targets, weights := s.Graph.Arcs(v)
		cuts[s.parts[v]] += weights.Sum(len(targets)) - s.ratings[v].inner
	}
	return cuts
}

// MaxCutScore is Score with the largest cut of one part in place of the total.
func (s *State) MaxCutScore() Score {
	score := s.Score()
	score.Cut = slices.Max(s.partCuts())
	return score
}

type maxCutRefiner struct {
	*State
	cuts      []int64
	squarings int
	scale     float64
	salt      uint64
	leastCut  int32 // the part of least cut, which any vertex may join
	found     [][]int32
}

// power is a cut, as a share of the largest, to the power 2^squarings.
func (d *maxCutRefiner) power(cut int64) float64 {
	x := float64(cut) * d.scale
	for range d.squarings {
		x = float64(x * x) // the conversion rules out fused arithmetic, which differs by processor
	}
	return x
}

func (d *maxCutRefiner) powerSum() (sum float64) {
	for _, cut := range d.cuts {
		sum += d.power(cut)
	}
	return sum
}

// sweep finds on threads the vertices that could move, and then moves those that still can.
func (d *maxCutRefiner) sweep() {
	d.leastCut = int32(slices.Index(d.cuts, slices.Min(d.cuts)))
	collect(d.State, &d.found, func(worker, lo, hi int, found []int32) []int32 {
		l := d.linksOf(worker)
		for v := int32(lo); v < int32(hi); v++ {
			if to, _ := d.choose(l, v); to != nowhere {
				found = append(found, v)
			}
		}
		return found
	})
	vertices, l := slices.Concat(d.found...), d.linksOf(0)
	random.Shuffle(d.random, vertices)
	for _, v := range vertices {
		from := d.parts[v]
		if to, degree := d.choose(l, v); to != nowhere && d.tryMove(v, to) {
			d.cuts[from] += 2*l.To(from) - degree
			d.cuts[to] += degree - 2*l.To(to)
		}
	}
}

// choose returns the part where v adds least to the strain, or nowhere if that is its own.
func (d *maxCutRefiner) choose(l *affinities, v int32) (to int32, degree int64) {
	from := d.parts[v]
	if d.Pinned(v) || d.counts[from] == 1 {
		return nowhere, 0
	}
	d.gather(l, v)
	for _, part := range l.Parts() {
		degree += l.To(part)
	}
	to, least := int32(nowhere), d.power(d.cuts[from])-d.power(d.cuts[from]+2*l.To(from)-degree)
	consider := func(part int32) {
		if part != from && d.allowed(v, part) {
			rise := d.power(d.cuts[part]+degree-2*l.To(part)) - d.power(d.cuts[part])
			if rise < least || rise == least && d.tracker.Room(part) > d.tracker.Room(from) {
				to, least = part, rise
			}
		}
	}
	for _, part := range l.Parts() {
		consider(part)
	}
	consider(d.leastCut)
	consider(int32(random.Below(random.Hash(d.salt, v), d.K())))
	return to, degree
}
