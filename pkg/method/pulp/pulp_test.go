package pulp

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/generate"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// withEdgeLoads asks for k parts with the paper's two bounds.
func withEdgeLoads(g *graph.Graph, k int) method.Problem {
	wider, degrees := *g, make([]int64, g.Vertices())
	for v := range degrees {
		degrees[v] = int64(g.Degree(int32(v)))
	}
	wider.VertexWeights = [][]int64{nil, degrees}
	p := method.Even(&wider, k, 0.1)
	p.Limits[1] = balance.Limits(2*g.Edges(), k, EdgeImbalance, nil)
	return p
}

func TestRules(t *testing.T) {
	// The shard is one vertex of part 0. Two of its neighbours are in part 1 and
	// have degree 2, and one is in part 2 and has degree 300.
	// Every part may hold 12 vertices and an edge load of 100.
	for _, c := range []struct {
		name                  string
		variant               Variant
		phase                 Phase
		vertices, edges, cuts []int64
		want                  int32
	}{
		{"the start follows the hub, even into a full part", M, Start, []int64{9, 9, 12}, []int64{50, 50, 50}, nil, 2},
		{"no part falls below a quarter of its share", M, Start, []int64{3, 12, 12}, []int64{50, 50, 50}, nil, 0},
		{"300 * (12/11 - 1) beats 4 * (12/2 - 1)", M, BalanceVertices, []int64{9, 2, 11}, []int64{50, 50, 50}, nil, 2},
		{"4 * (12/1 - 1) beats 300 * (12/11 - 1)", M, BalanceVertices, []int64{9, 1, 11}, []int64{50, 50, 50}, nil, 1},
		{"refinement counts edges, and not yet edge loads", M, RefineVertices, []int64{9, 9, 9}, []int64{50, 99, 50}, nil, 1},
		{"refinement passes over a full part", M, RefineVertices, []int64{9, 12, 9}, []int64{50, 50, 50}, nil, 2},
		{"1 * (100/50 - 1) beats 2 * (100/80 - 1)", M, BalanceEdges, []int64{9, 9, 9}, []int64{50, 80, 50}, nil, 2},
		{"under a ceiling of 200, 2 * (200/80 - 1) beats 1 * (200/60 - 1)", M, BalanceEdges, []int64{9, 9, 9}, []int64{200, 80, 60}, nil, 1},
		{"2 * (0.25 + 40/20 - 1) beats 1 * (1 + 40/30 - 1)", MM, BalanceEdges, []int64{9, 9, 9}, []int64{50, 80, 50}, []int64{40, 20, 30}, 1},
		{"99 + 3 is over the edge limit", M, RefineEdges, []int64{9, 9, 9}, []int64{50, 99, 50}, nil, 2},
		{"part 2 would pass the largest cut", MM, RefineEdges, []int64{9, 12, 9}, []int64{50, 50, 50}, []int64{30, 20, 40}, 0},
	} {
		s := &Shard{Variant: c.variant, Degrees: []int32{3, 2, 2, 300}, Cuts: c.cuts}
		s.Graph = &graph.Graph{Offsets: []int64{0, 3}, Targets: []int32{1, 2, 3}, VertexWeights: [][]int64{nil, {3}}}
		s.Parts, s.Peers, s.Threads = []int32{0, 1, 1, 2}, 1, 1
		s.Loads, s.Limits = balance.Loads{c.vertices, c.edges}, balance.Loads{{12, 12, 12}, {100, 100, 100}}
		w := newSweeper[uint8](s).voters[0]
		w.phaseState = newPhaseState(s, c.phase)
		if got, _ := w.choose(0, 1); got != c.want {
			t.Errorf("%s: the vertex chose part %d, want %d", c.name, got, c.want)
		}
	}
}

func TestUrgencyShiftsFromEdgesToCuts(t *testing.T) {
	s := &Shard{Variant: MM, Cuts: []int64{30, 10}}
	s.Graph, s.Loads, s.Limits = graphtest.Path(2), balance.Loads{{5, 5}, {150, 10}}, balance.Loads{{9, 9}, {100, 100}}
	l := newPhaseState(s, BalanceEdges)
	l.endSweep()
	if l.endSweep(); l.edgeFactor != 1.5*1.5 || l.cutFactor != 1 {
		t.Errorf("two sweeps at 150 of 100 give R_e = %v and R_c = %v", l.edgeFactor, l.cutFactor)
	}
	s.Loads[1][0] = 100
	if l.endSweep(); l.edgeFactor != 1 || l.cutFactor != 30.0/20 {
		t.Errorf("a balanced sweep with cuts 30 and 10 gives R_e = %v and R_c = %v", l.edgeFactor, l.cutFactor)
	}
}

func TestBooksMatchARecountAndRefinementNeverHarms(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 60)
		k := rapid.SampledFrom([]int{1, 2, 5, 300}).Draw(t, "k")
		s := newShard(withEdgeLoads(g, k), MM)
		s.Cuts = tally.Of(g, s.Parts, k, 1).Cut
		before := slices.Clone(s.Cuts)
		phase := rapid.SampledFrom([]Phase{BalanceEdges, RefineEdges}).Draw(t, "phase")
		if err := s.Run(context.Background(), []Phase{phase}); err != nil {
			t.Fatal(err)
		}
		after := tally.Of(g, s.Parts, k, 1)
		if !slices.Equal(s.Loads[0], after.Vertices) || !slices.Equal(s.Loads[1], after.Arcs) || !slices.Equal(s.Cuts, after.Cut) {
			t.Fatalf("the books hold %v and %v, a recount %+v", s.Loads, s.Cuts, after)
		}
		if slices.Max(after.Cut) > slices.Max(before) {
			t.Fatalf("the cuts of the parts went from %v to %v", before, after.Cut)
		}
	})
}

func TestEachVariantLowersItsOwnFigureOnAnyThreads(t *testing.T) {
	model, err := generate.Preferential{Vertices: 3000, Degree: 8}.Model(1)
	if err != nil {
		t.Fatal(err)
	}
	g, err := model.Graph(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	var counts [3]*tally.Tally
	for variant, p := range []method.Problem{method.Even(g, 8, 0.1), withEdgeLoads(g, 8), withEdgeLoads(g, 8)} {
		one, _ := Partition(t.Context(), p, Variant(variant))
		p.Threads = 3
		if three, _ := Partition(t.Context(), p, Variant(variant)); !slices.Equal(one, three) {
			t.Errorf("variant %d differs on three threads", variant)
		}
		counts[variant] = tally.Of(g, one, 8, 1)
	}
	if plain, m := slices.Max(counts[Plain].Arcs), slices.Max(counts[M].Arcs); m >= plain {
		t.Errorf("the largest edge load is %d for M and %d for Plain", m, plain)
	}
	if m, mm := slices.Max(counts[M].Cut), slices.Max(counts[MM].Cut); mm >= m {
		t.Errorf("the largest part cut is %d for MM and %d for M", mm, m)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Partition(ctx, method.Even(graphtest.Path(9), 2, 0), Plain); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
