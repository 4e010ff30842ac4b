package refine

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/topology"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// The state is updated move by move, so it must end as one built afresh would be.
func TestRefinersKeepTheStateExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 300)
		n := g.Vertices()
		p := method.Even(g, rapid.IntRange(1, 6).Draw(t, "k"), 0.1)
		someParts := rapid.SliceOfN(rapid.Int32Range(0, int32(p.K()-1)), n, n)
		p.Previous, p.MaxMoves, p.Threads = someParts.Draw(t, "previous"), int64(n), 2
		p.Floors = balance.Loads{balance.Floors(int64(n), p.K(), rapid.SampledFrom([]float64{0, 0.9}).Draw(t, "floor"), nil)}
		switch rapid.IntRange(0, 2).Draw(t, "objective") {
		case 1:
			p = p.ForVolume()
		case 2:
			p.Hierarchy = &topology.Hierarchy{Counts: []int{2 - p.K()%2, p.K() / (2 - p.K()%2)}, Distances: []float64{5, 2}}
		}
		price := rapid.SampledFrom([]float64{0, 0.4, 3}).Draw(t, "price")
		s, ctx, plenty := New(p, someParts.Draw(t, "parts"), price), context.Background(), Budget{Credit: 1e9}
		for _, step := range []func(){
			s.Balance,
			func() { s.Jet(ctx, JetRound{Temperature: 0.5, Patience: 3}, plenty) },
			func() { s.FM(ctx, FMEffort{Rounds: 2, Patience: 20, Alpha: 4}, plenty) },
			func() { s.Anneal(ctx, AnnealEffort{Sweeps: 5, Hot: 1, Cold: 0.5}, 1e9) },
			func() { s.Flows(ctx, wideFlows, plenty) },
			s.UndoIdleMoves,
		} {
			before := s.Score()
			if step(); before.Better(s.Score()) {
				t.Fatalf("went from %v to %v", before, s.Score())
			}
			mustBeExact(t, s)
		}
	})
}

func mustBeExact(t rapid.TB, s *State) {
	t.Helper()
	exact := New(s.Problem, slices.Clone(s.parts), s.price)
	if s.Score() != exact.Score() || s.Nets == nil && !slices.Equal(s.hubs.rows, exact.hubs.rows) {
		t.Fatalf("the score is %v, and a recount gives %v or other rows", s.Score(), exact.Score())
	}
	if s.objective != nil {
		return // its ratings are no bounds
	}
	for v, r := range exact.ratings {
		kept := s.ratings[v]
		if kept.inner != r.inner || kept.outer < r.outer || !kept.stale && kept.outer != r.outer || r.outer > 0 && !s.boundary.has(int32(v)) {
			t.Fatalf("vertex %d is rated %+v, and a recount gives %+v", v, kept, r)
		}
	}
}

// A triangle of heavy edges starts on the wrong side. No single move gains, so it
// takes a search through losses to send it across.
func TestFMClimbsOutOfALocalMinimum(t *testing.T) {
	g := graphtest.Weighted(5, [3]int64{0, 1, 3}, [3]int64{1, 2, 3}, [3]int64{2, 0, 3}, [3]int64{0, 3, 2}, [3]int64{1, 3, 2}, [3]int64{2, 3, 2}, [3]int64{0, 4, 1})
	p := method.Problem{Graph: g, Limits: balance.Loads{{4, 4}}, Fixed: []int32{-1, -1, -1, 1, 0}}
	s := New(p, []int32{0, 0, 0, 1, 0}, 0)
	s.FM(t.Context(), FMEffort{Rounds: 1, Patience: 10}, Budget{Credit: 1e6})
	if !slices.Equal(s.parts, []int32{1, 1, 1, 1, 0}) || s.Score().Cut != 1 {
		t.Errorf("got %v with %+v", s.parts, s.Score())
	}
}

// Both parts are full, so only a swap helps.
func TestJetSwapsBetweenFullParts(t *testing.T) {
	s := New(method.Even(graphtest.Cliques(2, 4), 2, 0), []int32{0, 1, 0, 0, 1, 1, 0, 1}, 0)
	s.Jet(t.Context(), JetRound{Temperature: 0.25, Patience: 3}, Budget{Credit: 1e6})
	if s.Score() != (Score{Cut: 1}) {
		t.Errorf("got %v with %+v", s.parts, s.Score())
	}
}

func TestAffinitiesGiveTheGainOfAMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 30)
		p, n := method.Even(g, 8, 0), g.Vertices()
		var machines measure.Machines
		if rapid.Bool().Draw(t, "volume") {
			p = p.ForVolume()
		} else {
			machines = measure.Machines{Hierarchy: []int{2, 2, 2}, Distances: []float64{9, 4, 1}}
			p.Hierarchy = &topology.Hierarchy{Counts: machines.Hierarchy, Distances: machines.Distances}
		}
		parts := rapid.SliceOfN(rapid.Int32Range(0, 7), n, n).Draw(t, "parts")
		cost := func() int64 {
			if f, _ := measure.FitnessOf(g, parts, 8, 1, machines); f.MappingCost != nil {
				return int64(*f.MappingCost)
			}
			quality, _ := measure.Partition(g, parts, 8, 1)
			return quality.CommunicationVolume * hyper.Unit
		}
		s, v := New(p, slices.Clone(parts), 0), rapid.Int32Range(0, int32(n-1)).Draw(t, "vertex")
		l, own, before := s.linksOf(0), parts[v], cost()
		s.gather(l, v)
		for _, parts[v] = range l.Parts() {
			if gain := l.To(parts[v]) - l.To(own); gain != before-cost() || s.cost != before {
				t.Fatalf("a move to %d gains %d of %d, and is rated %d of %d", parts[v], before-cost(), before, gain, s.cost)
			}
		}
	})
}
