package multilevel_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
)

func cutOf(p method.Problem, parts []int32) float64 {
	quality, err := measure.Partition(p.Graph, parts, p.K(), 1)
	if err != nil {
		panic(err)
	}
	return quality.Cut
}

func mustCut(t *testing.T, p method.Problem, preset multilevel.Preset, most float64) {
	t.Helper()
	parts, err := multilevel.Partition(t.Context(), p, preset)
	if err != nil {
		t.Fatal(err)
	}
	if cut, overload := cutOf(p, parts), balance.LoadsOf(p.Graph, parts, p.K()).Overload(p.Limits); cut > most || overload > 0 {
		t.Errorf("got a cut of %v and an overload of %d, want at most %v and none", cut, overload, most)
	}
}

func TestAChainOfCliquesIsCutAtItsLinks(t *testing.T) {
	for _, preset := range []multilevel.Preset{multilevel.Fast, multilevel.Default, multilevel.Strong} {
		mustCut(t, method.Even(graphtest.Cliques(240, 12), 6, 0.03), preset, 5)
	}
}

// Straight cuts into 4 by 4 squares take 6 * 96 edges.
func TestAGridIsCutNearlyStraight(t *testing.T) {
	p := method.Even(graphtest.Grid(96, 96), 16, 0.03)
	mustCut(t, p, multilevel.Default, 1.15*6*96)
	p = method.Even(p.Graph, 16, 0)
	mustCut(t, p, multilevel.Default, 1.3*6*96)
}

// Paths of 1 to 40 vertices pack into 5 parts of exactly 164.
func TestComponentsArePackedWhole(t *testing.T) {
	var ends []int32
	first := int32(0)
	for size := int32(1); size <= 40; size, first = size+1, first+size {
		for v := first + 1; v < first+size; v++ {
			ends = append(ends, v-1, v)
		}
	}
	mustCut(t, method.Even(graphtest.Edges(int(first), ends...), 5, 0), multilevel.Fast, 0)
}

// The first 500 vertices are a random graph of degree 60, and each other vertex
// hangs from one of them. With the core in one part, only hanging edges are cut.
func TestADenseCoreStaysInOnePart(t *testing.T) {
	const n, core = 8000, 500
	draws := random.New(1)
	var ends []int32
	for range 30 * core {
		ends = append(ends, int32(draws.Below(core)), int32(draws.Below(core)))
	}
	for v := int32(core); v < n; v++ {
		ends = append(ends, v, int32(draws.Below(core)))
	}
	for _, preset := range []multilevel.Preset{multilevel.Fast, multilevel.Strong} {
		mustCut(t, method.Even(graphtest.Edges(n, ends...), 16, 0.03), preset, n-core)
	}
}

func TestImproveNeverMakesThingsWorse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 200)
		n, k := g.Vertices(), rapid.IntRange(1, 5).Draw(t, "k")
		start := rapid.SliceOfN(rapid.Int32Range(0, int32(k-1)), n, n).Draw(t, "parts")
		p := method.Problem{
			Graph: g, Limits: balance.Loads{rapid.SliceOfN(rapid.Int64Range(0, int64(n)), k, k).Draw(t, "limits")},
			Fixed: slices.Repeat([]int32{method.Free}, n), Previous: start, MaxMoves: rapid.Int64Range(0, int64(n)).Draw(t, "moves"),
		}
		p.Fixed[0] = start[0]
		parts := slices.Clone(start)
		multilevel.Improve(context.Background(), p, parts, multilevel.Default)
		before, after := balance.LoadsOf(g, start, k).Overload(p.Limits), balance.LoadsOf(g, parts, k).Overload(p.Limits)
		if after > before || after == before && cutOf(p, parts) > cutOf(p, start) || parts[0] != start[0] || p.Moves(parts) > p.MaxMoves {
			t.Fatalf("went from %v to %v", start, parts)
		}
	})
}
