package refine

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// promising lists the free vertices of the boundary, in [lo, hi) and not in skipped, whose best move loses at
// most that share of their inner weight, less a margin. Their ratings are exact, and the list is l's.
// Those that lose more become dormant, if the State keeps such a set.
func (s *State) promising(l *affinities, lo, hi int, skipped bitset, share float64, margin int64) []int32 {
	passes := func(r *rating) int {
		return oneIf(r.gain() >= 0) | oneIf(float64(margin-r.gain()) <= share*float64(r.inner))
	}
	found, stale := arcs.Sized(&l.found, hi-lo+1), arcs.Sized(&l.stale, hi-lo+1)
	count, stales := 0, 0
	for first := lo; first < hi; first += 64 {
		var failed uint64
		for word := s.boundary[first>>6] &^ skipped[first>>6]; word != 0; word &= word - 1 {
			v := int32(first + bits.TrailingZeros64(word))
			passed := passes(&s.ratings[v])
			found[count], count, failed = v, count+passed, failed|word&-word&uint64(passed-1)
		}
		if s.dormant != nil {
			s.boundary[first>>6], s.dormant[first>>6] = s.boundary[first>>6]&^failed, s.dormant[first>>6]|failed
		}
	}
	for _, v := range found[:count] {
		stale[stales] = v
		stales += oneIf(s.ratings[v].stale)
	}
	s.rateAll(l, stale[:stales])
	kept := 0
	for _, v := range found[:count] {
		if r := &s.ratings[v]; r.target == nowhere {
			s.boundary.remove(v)
		} else if !s.Pinned(v) {
			found[kept] = v
			kept += passes(r)
		}
	}
	return found[:kept]
}

// oneIf compiles without a branch.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
