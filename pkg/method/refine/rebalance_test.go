package refine_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

func weighted(g *graph.Graph, columns ...[]int64) *graph.Graph {
	g.VertexWeights = columns
	return g
}

func mustBalance(t rapid.TB, p method.Problem, parts []int32) {
	t.Helper()
	if err := refine.Rebalance(context.Background(), p, parts); err != nil {
		t.Fatalf("refused: %v", err)
	}
	if loads := balance.LoadsOf(p.Graph, parts, p.K()); loads.Overload(p.Limits) > 0 {
		t.Fatalf("the loads %v exceed %v", loads, p.Limits)
	}
	if used := len(slices.Compact(slices.Sorted(slices.Values(parts)))); used != p.K() {
		t.Fatalf("%d of %d parts are used", used, p.K())
	}
}

func TestRebalanceShiftsTheBorderOfAPath(t *testing.T) {
	parts := []int32{0, 0, 0, 0, 0, 0, 0, 1}
	mustBalance(t, method.Even(graphtest.Path(8), 2, 0), parts)
	if !slices.Equal(parts, []int32{0, 0, 0, 0, 1, 1, 1, 1}) {
		t.Errorf("got %v", parts)
	}
}

// The limits are the loads of a hidden partition, so there is one and no slack.
func TestRebalanceFindsAPlantedPacking(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 60)
		n := g.Vertices()
		k, columns := rapid.IntRange(1, min(n, 8)).Draw(t, "k"), rapid.IntRange(1, 2).Draw(t, "columns")
		for range columns {
			g.VertexWeights = append(g.VertexWeights, rapid.SliceOfN(rapid.Int64Range(1, int64(20/columns/columns)), n, n).Draw(t, "weights"))
		}
		hidden := make([]int32, n)
		for v := range hidden {
			hidden[v] = int32(v % k)
		}
		parts := rapid.SliceOfN(rapid.Int32Range(0, int32(k-1)), n, n).Draw(t, "parts")
		mustBalance(t, method.Problem{Graph: g, Limits: balance.LoadsOf(g, hidden, k)}, parts)
	})
}

func TestRebalancePacksWideWeightsWithNoSlack(t *testing.T) {
	draws := random.New(1)
	for _, widest := range [][]int{{1_000_000}, {100, 30}} {
		g := graphtest.Grid(100, 100)
		for _, most := range widest {
			column := make([]int64, g.Vertices())
			for v := range column {
				column[v] = int64(draws.Below(most))
			}
			g.VertexWeights = append(g.VertexWeights, column)
		}
		mustBalance(t, method.Even(g, 16, 0), make([]int32, g.Vertices()))
	}
}

func TestRebalanceNamesTheObstacle(t *testing.T) {
	heavy := method.Even(weighted(graphtest.Path(3), []int64{1, 10, 1}), 2, 0.03)
	heavy.Name = func(v int32) string { return "abc"[v : v+1] }
	pinned, bare := method.Even(graphtest.Path(4), 2, 0), method.Even(graphtest.Path(4), 3, 0)
	pinned.Fixed, bare.Fixed = []int32{1, 1, 1, -1}, []int32{0, 0, 1, 1}
	for want, p := range map[string]method.Problem{
		`vertex "b" has a weight of 10, and no part may hold more than 6; ask for fewer parts, or for --imbalance 0.6667`: heavy,
		"fixed to part 1 have a weight of 3, and it may hold 2; fix fewer, or ask for --imbalance 0.5":                    pinned,
		"1 parts have no fixed vertex": bare,
		"leaves one with a weight of 4, where it may hold 3; ask for fewer parts, or for --imbalance 0.3334": method.Even(weighted(graphtest.Path(3), []int64{2, 2, 2}), 2, 0),
	} {
		err := refine.Rebalance(t.Context(), p, make([]int32, p.Graph.Vertices()))
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRebalanceFillsAPartToItsFloorAlongTheBorder(t *testing.T) {
	p, parts := method.Even(graphtest.Path(9), 3, 0.5), []int32{0, 0, 0, 0, 1, 1, 1, 1, 2}
	p.Floors = balance.Loads{{2, 2, 2}}
	if mustBalance(t, p, parts); !slices.Equal(parts, []int32{0, 0, 0, 0, 1, 1, 1, 2, 2}) {
		t.Errorf("got %v", parts)
	}
}

func TestOnlyAPromisedFloorIsAnObstacle(t *testing.T) {
	p := method.Even(weighted(graphtest.Path(2), []int64{6, 4}), 2, 0.2)
	p.Floors = balance.Loads{{5, 5}}
	const want = "leaves one with a weight of 4, where it must hold 5; ask for fewer parts, or for --min-share 0.8"
	if err := refine.Rebalance(t.Context(), p, []int32{0, 1}); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
	p.SoftFloors = true
	mustBalance(t, p, []int32{0, 1})
}

type watcher struct {
	progress.Watcher
	notes   []string
	figures map[string]any
}

func (w *watcher) Note(text string)              { w.notes = append(w.notes, text) }
func (w *watcher) Figure(name string, value any) { w.figures[name] = value }

// No single vertex fits the other part, so only a swap by weight helps.
func TestRepackingIsReported(t *testing.T) {
	w := &watcher{figures: map[string]any{}}
	p := method.Even(weighted(graphtest.Path(4), []int64{5, 5, 4, 4}), 2, 0)
	if err := refine.Rebalance(progress.Watched(t.Context(), w), p, []int32{0, 0, 1, 1}); err != nil {
		t.Fatal(err)
	}
	if w.figures["rebalanced_vertices"] != 2 || len(w.notes) != 1 || !strings.Contains(w.notes[0], "repacked by weight") {
		t.Errorf("got %v and %q", w.figures, w.notes)
	}
}

// Part 0 is full of edges and part 1 of vertices, so neither can take from the other at first.
func TestEvictionTradesBetweenColumns(t *testing.T) {
	g := weighted(graphtest.Path(404), slices.Repeat([]int64{1}, 404), slices.Repeat([]int64{1}, 404))
	parts := make([]int32, 404)
	for v := range parts {
		if v < 4 {
			g.VertexWeights[1][v] = 25
		} else if v >= 180 {
			parts[v] = 1
		}
	}
	s := refine.New(method.Problem{Graph: g, Limits: balance.Loads{{300, 223}, {276, 400}}}, parts, 0)
	if s.Balance(); s.Score().Overload > 0 {
		t.Errorf("got %+v", s.Score())
	}
}
