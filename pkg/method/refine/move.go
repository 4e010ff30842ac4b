package refine

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// A shift is the two parts of a move.
type shift struct{ from, to int32 }

// A move names a vertex and a part: where it is to go or, in the journal, where it was.
type move struct{ vertex, part int32 }

// movesAdded is the change in the number of moves if v goes from one part to another.
func (s *State) movesAdded(v, from, to int32) int64 {
	switch {
	case s.Previous == nil:
		return 0
	case s.Previous[v] == from:
		return s.MoveCosts.At(int(v))
	case s.Previous[v] == to:
		return -s.MoveCosts.At(int(v))
	}
	return 0
}

// affordable reports whether the budget allows v to go to a part.
func (s *State) affordable(v, to int32) bool {
	return s.movesAdded(v, s.parts[v], to) <= max(s.MaxMoves-s.moves, 0)
}

// allowed reports whether v may go to a part without adding to the breach of any bound.
func (s *State) allowed(v, to int32) bool {
	return s.tracker.Fits(v, to) && s.tracker.Releases(v, s.parts[v]) && s.admissible(v, to)
}

// admissible is allowed for the bounds that no refiner breaks even for a while.
func (s *State) admissible(v, to int32) bool {
	return s.counts[s.parts[v]] > 1 && s.affordable(v, to)
}

// tryMove is move, unless that might break a part that must stay connected.
func (s *State) tryMove(v, to int32) bool {
	if s.connectivity != nil && !s.connectivity.Survives(s.parts, v, to) {
		return false
	}
	s.move(v, to)
	return true
}

// move puts v in another part, and notes that in the journal.
func (s *State) move(v, to int32) {
	s.journal = append(s.journal, move{v, s.parts[v]})
	s.shift(v, to)
}

// checkpoint makes the moves so far final.
func (s *State) checkpoint() { s.journal = s.journal[:0] }

// rollBack undoes all but the first so many moves since the checkpoint.
func (s *State) rollBack(kept int) {
	undone := s.journal[kept:]
	if s.journal = s.journal[:kept]; s.objective != nil || len(undone) < arcs.BlockLength {
		for _, m := range slices.Backward(undone) {
			s.shift(m.vertex, m.part)
		}
		return
	}
	// A vertex goes straight back to where its first move found it.
	firsts := undone[:0]
	for _, m := range undone {
		if !s.isBooked.has(m.vertex) {
			s.isBooked.add(m.vertex)
			firsts = append(firsts, m)
		}
	}
	for _, m := range firsts {
		if s.isBooked.remove(m.vertex); s.parts[m.vertex] != m.part {
			s.book(m.vertex, m.part)
		}
	}
	s.settle()
}

func (s *State) shift(v, to int32) {
	from := s.parts[v]
	if s.objective == nil {
		s.shiftByCut(v, from, to)
	} else {
		s.shiftByObjective(v, from, to)
	}
	s.work += 2 * int64(s.Graph.Degree(v)+4)
	s.boundary.add(v)
	s.place(v, to)
}

// place is the share of a move that takes no look at the edges.
func (s *State) place(v, to int32) {
	from := s.parts[v]
	s.moves += s.movesAdded(v, from, to)
	s.tracker.Move(v, from, to)
	s.counts[from]--
	s.counts[to]++
	s.parts[v] = to
	s.placed++
}

// shiftByCut updates the cost and the ratings around v.
func (s *State) shiftByCut(v, from, to int32) {
	parts, ratings := s.parts, s.ratings
	var inner, elsewhere int64
	targets, weights := s.linksOf(0).Arcs(s.Graph, v)
	for i, u := range targets {
		weight := weights.At(i)
		joined := ratings[u].follow(parts[u], from, to, weight)
		inner, elsewhere = inner+joined, elsewhere+weight-joined
		s.boundary.add(u)
		if s.hubs.has(u) {
			s.hubs.update(u, from, to, weight)
		}
	}
	if s.price > 0 && s.Previous[v] == to {
		inner += s.movePenalty(v)
	} else if s.price > 0 {
		elsewhere += s.movePenalty(v)
	}
	r := &ratings[v]
	s.cost += r.inner - inner
	r.inner, r.outer, r.target, r.stale = inner, min(max(r.outer, r.inner), elsewhere), from, true
}

// priceOf is by how much the price of the moves rises if v goes from one part to another.
func (s *State) priceOf(v, from, to int32) int64 {
	switch {
	case s.price > 0 && s.Previous[v] == from:
		return s.movePenalty(v)
	case s.price > 0 && s.Previous[v] == to:
		return -s.movePenalty(v)
	}
	return 0
}

// mostWeight exceeds the weight of all edges, and keeps an upper bound from overflowing.
const mostWeight = 1 << 62

// equalMask has all bits set if a == b, and else none.
func equalMask(a, b int32) int64 { return (int64(a^b) - 1) >> 63 }
