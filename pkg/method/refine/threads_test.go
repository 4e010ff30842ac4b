package refine

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/generate"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
)

// From hashed parts nearly every vertex moves, so moves are settled in several waves, evictions are
// planned in slices, and searches cross.
func TestManyMovesAtOnceKeepTheStateExactOnAnyThreads(t *testing.T) {
	model, _ := generate.Preferential{Vertices: 20_000, Degree: 6}.Model(1)
	g, _ := model.Graph(t.Context(), 1)
	refined := func(threads int) *State {
		p := method.Even(g, 6, 0.01)
		p.Threads, p.Floors = threads, balance.Loads{balance.Floors(int64(g.Vertices()), 6, 0.98, nil)}
		parts := hashing.Partition(p)
		clear(parts[:len(parts)/2])
		s, plenty := New(p, parts, 0), Budget{Credit: 1e6}
		for _, step := range []func(){
			s.Balance,
			func() { s.FM(t.Context(), FMEffort{Rounds: 1, Patience: 10, Alpha: 4}, plenty) },
			func() { s.Jet(t.Context(), JetRound{Temperature: 0.65, Patience: 2}, plenty) },
		} {
			before := s.Score()
			if step(); !s.Score().Better(before) || !s.tracker.Within() {
				t.Errorf("went from %+v to %+v", before, s.Score())
			}
			mustBeExact(t, s)
		}
		return s
	}
	if !slices.Equal(refined(1).parts, refined(4).parts) {
		t.Error("1 and 4 threads give different parts")
	}
}

// Each of two searches moves one end of the only edge, which gains only if the other stays.
func TestOfTwoSearchesThatCrossOnlyTheFirstIsKept(t *testing.T) {
	s := New(method.Even(graphtest.Edges(6, 0, 1), 2, 1), []int32{0, 1, 0, 1, 0, 1}, 0)
	f := fm{State: s, claimed: newBitset(6)}
	f.replay([]search{{moves: []move{{0, 1}}, best: 1}, {moves: []move{{1, 0}}, best: 1}})
	if !slices.Equal(s.parts[:2], []int32{1, 1}) || s.cost != 0 {
		t.Errorf("got %v with a cut of %d", s.parts, s.cost)
	}
}

// The middle of a path goes across in a draft, and its neighbours see that while the State does not.
func TestADraftSeesItsOwnMoves(t *testing.T) {
	s := New(method.Even(graphtest.Path(3), 2, 1), []int32{0, 0, 0}, 0)
	d := s.draftOf(0)
	d.enqueue(1, 0)
	affected := d.move(d.waiting.Pop(), 1, nowhere)
	if d.gather(affected[0], nowhere); len(affected) != 2 || !slices.Equal(d.links.Parts(), []int32{1}) || d.links.To(1) != 1 {
		t.Errorf("%d are affected, and the first has links to %v", len(affected), d.links.Parts())
	}
	if moves := d.finish(nil); !slices.Equal(moves, []move{{1, 1}}) || s.parts[1] != 0 || d.tracker.Room(1) != s.tracker.Room(1) {
		t.Errorf("the draft ends with %v, and the parts are %v", moves, s.parts)
	}
}
