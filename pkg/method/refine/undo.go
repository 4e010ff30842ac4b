package refine

import "github.com/sunder-graph/sunder/pkg/method"

// UndoIdleMoves sends back to its previous part every vertex that fits there and
// gains nothing by being away.
func (s *State) UndoIdleMoves() {
	l := s.linksOf(0)
	for before := s.moves + 1; s.moves < before-before/100; {
		before = s.moves
		for v := range int32(len(s.parts)) {
			from, home := s.parts[v], s.Previous[v]
			if home == method.Free || home == from || s.Pinned(v) || !s.allowed(v, home) {
				continue
			}
			if s.gather(l, v); l.To(home) >= l.To(from) {
				s.tryMove(v, home)
			}
		}
	}
	s.checkpoint()
}
