package refine

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// Many moves at once are made in two steps. Booking puts each vertex in its part and in the loads, one
// after another, so that each move can be held against the bounds. Settling then brings the
// ratings and the cost up to date on all threads. Nothing may read those in between.

// tryBook is tryMove for a vertex that has not moved since the last settle.
func (s *State) tryBook(v, to int32) bool {
	switch {
	case s.objective != nil: // its cost is known only move by move
		return s.tryMove(v, to)
	case s.connectivity != nil && !s.connectivity.Survives(s.parts, v, to):
		return false
	}
	s.journal = append(s.journal, move{v, s.parts[v]})
	s.book(v, to)
	return true
}

func (s *State) book(v, to int32) {
	s.booked = append(s.booked, move{v, s.parts[v]})
	s.isBooked.add(v)
	s.boundary.add(v)
	s.place(v, to)
}

// bookChunks books moves of boundary vertices on threads, while no others are booked. The chunks are collect's,
// and so share no word of a bitset. It books none if they are few, or one may be inadmissible.
func (s *State) bookChunks(chunks [][]move) (done bool) {
	starts := make([]int, len(chunks)+1)
	for i, chunk := range chunks {
		starts[i] = len(chunk)
	}
	count, k, columns := parallel.PrefixSum(starts), s.K(), len(s.Limits)
	if s.objective != nil || s.Connected || s.Previous != nil || count < parallel.Grain/4+k {
		return false
	}
	// By part: the vertices that leave, those that join, and the change in each column's load.
	sums := parallel.Totals(s.Threads, len(chunks), 1, (2+columns)*k, func(sums []int64, chunk, _ int) {
		for _, m := range chunks[chunk] {
			from, to := int(s.parts[m.vertex]), int(m.part)
			sums[from]++
			sums[k+to]++
			for column := range columns {
				weight := s.Graph.WeightColumn(column).At(int(m.vertex))
				sums[(2+column)*k+from] -= weight
				sums[(2+column)*k+to] += weight
			}
		}
	})
	for part, leaving := range sums[:k] {
		if leaving > 0 && leaving == s.counts[part] {
			return false
		}
	}
	for part := range k {
		s.counts[part] += sums[k+part] - sums[part]
	}
	s.tracker.Add(slices.Collect(slices.Chunk(sums[2*k:], k)))
	s.placed += int64(count)
	s.journal = slices.Grow(s.journal, count)[:len(s.journal)+count]
	booked, journal := arcs.Sized(&s.booked, count), s.journal[len(s.journal)-count:]
	parallel.Each(s.Threads, len(chunks), func(_, chunk int) {
		for i, m := range chunks[chunk] {
			left := move{m.vertex, s.parts[m.vertex]}
			booked[starts[chunk]+i], journal[starts[chunk]+i], s.parts[m.vertex] = left, left, m.part
			s.isBooked.add(m.vertex)
		}
	})
	return true
}

// cancel takes back the last so many bookings.
func (s *State) cancel(count int) {
	for _, m := range s.booked[len(s.booked)-count:] {
		s.isBooked.remove(m.vertex)
		s.place(m.vertex, m.part)
	}
	s.booked, s.journal = s.booked[:len(s.booked)-count], s.journal[:len(s.journal)-count]
}
