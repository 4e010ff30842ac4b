package refine

import (
	"slices"
	"sync/atomic"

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

// bookChunks books on threads moves that collect has found on the boundary, whose chunks share no word of a
// bitset. It books none if they are few, or one may be inadmissible. No other move may be booked.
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

// A notice tells the neighbours of some booked vertices of their moves.
type notice struct {
	arcs.Block
	vertices []int32
	parts    []int32 // by arc: that of its target
	moves    []shift // by arc: that of its source
	_        [64]byte
}

type shift struct{ from, to int32 }

// settle rates the booked vertices anew, and lets the owners of their neighbours update those.
// It goes in waves, which bounds the memory.
func (s *State) settle() {
	const noticesPerThread = 16
	grain := max(min(arcs.BlockLength, parallel.Grain*len(s.parts)/(s.Graph.ArcCount()+1)), 1)
	if s.notices == nil {
		s.notices = make([]notice, noticesPerThread*s.Threads)
	}
	var twice atomic.Int64 // the rise of the inner weights, which each edge is in twice
	for rest := s.booked; len(rest) > 0; {
		wave := rest[:min(len(rest), grain*len(s.notices))]
		notices, count := s.notices[:parallel.Chunks(len(wave), grain)], 0
		parallel.For(s.Threads, len(wave), grain, func(worker, lo, hi int) {
			twice.Add(s.rateMovers(s.linksOf(worker), wave[lo:hi], &notices[lo/grain]))
		})
		for i := range notices {
			count += len(notices[i].Targets)
		}
		parallel.Owners(s.Threads, count, func(o *parallel.Owner) {
			for i := range notices {
				for own := range o.Of(notices[i].Targets) {
					s.tell(&notices[i], own)
				}
			}
		})
		rest, s.work = rest[len(wave):], s.work+2*int64(count+4*len(wave))
	}
	if len(s.booked) > len(s.isBooked)/8 {
		clear(s.isBooked)
	} else {
		for _, m := range s.booked {
			s.isBooked.remove(m.vertex)
		}
	}
	s.booked, s.cost = s.booked[:0], s.cost-twice.Load()/2
}

// rateMovers rates vertices that have left those parts, fills their notice, and returns by how
// much the inner weights rise, theirs and their neighbours'.
func (s *State) rateMovers(l *affinities, moves []move, n *notice) (rise int64) {
	vertices := arcs.Sized(&n.vertices, len(moves))
	for i, m := range moves {
		vertices[i] = m.vertex
		rise -= s.ratings[m.vertex].inner
	}
	n.Load(s.Graph, vertices)
	n.parts = n.Look(s.parts)
	shifts := arcs.Sized(&n.moves, len(n.parts))
	for i, m := range moves {
		v, from, to := m.vertex, m.part, s.parts[m.vertex]
		lo, hi := n.Span(i)
		for arc := lo; arc < hi; arc++ {
			shifts[arc] = shift{from, to}
			part, stayed := n.parts[arc], s.isBooked.bit(n.Targets[arc])-1
			rise += (n.Weights.At(arc)&equalMask(part, to) - n.Weights.At(arc)&equalMask(part, from)) & stayed
		}
		l.Sum(n.parts[lo:hi], n.WeightsIn(lo, hi))
		s.complete(l, v, to, nowhere)
		s.rateBy(l, v)
		rise += s.ratings[v].inner - s.priceOf(v, from, to) // the price is an edge with one end
	}
	return rise
}

// tell updates the targets of some arcs of a notice.
func (s *State) tell(n *notice, own []int32) {
	var hubs int64
	for _, arc := range own {
		u, m := n.Targets[arc], n.moves[arc]
		if !s.isBooked.has(u) {
			s.ratings[u].follow(n.parts[arc], m.from, m.to, n.Weights.At(int(arc)))
		}
		s.boundary.add(u)
		own[hubs] = arc
		hubs += s.hubs.members.bit(u)
	}
	for _, arc := range own[:hubs] {
		s.hubs.update(n.Targets[arc], n.moves[arc].from, n.moves[arc].to, n.Weights.At(int(arc)))
	}
}
