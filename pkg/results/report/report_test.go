package report

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

func reportOn(g *graph.Graph, partitions ...Partition) Report {
	return Report{Graph: g, Partitions: partitions, Name: func(v int32) string { return fmt.Sprint("v", v) }, Threads: 1}
}

func text(t rapid.TB, r Report) string {
	var page strings.Builder
	if _, err := r.Write(context.Background(), &page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestHeatMap(t *testing.T) {
	g := graphtest.Weighted(4, [3]int64{0, 1, 9}, [3]int64{1, 2, 4}, [3]int64{2, 3, 1})
	h := newHeatMap(g, Partition{Parts: []int32{0, 0, 1, 2}, K: 3})
	want := []cell{
		{1, 0, 1, "part 0 and part 1: 4", "4"}, {0, 1, 1, "part 1 and part 0: 4", "4"},
		{2, 1, 0.5, "part 1 and part 2: 1", "1"}, {1, 2, 0.5, "part 2 and part 1: 1", "1"},
	}
	if !slices.Equal(h.Cells, want) {
		t.Errorf("got %v, want %v", h.Cells, want)
	}
	// On a path with a part for each vertex, a row of 3 parts has 2 cut edges within it.
	h = newHeatMap(graphtest.Path(130), Partition{Parts: coarsen.Singletons(130), K: 130})
	if first, last := h.Cells[0].Tip, h.Cells[len(h.Cells)-1].Tip; first != "parts 0–2 and parts 0–2: 2" || last != "part 129 and parts 126–128: 1" {
		t.Errorf("the first cell is %q and the last %q", first, last)
	}
}

func TestBusiest(t *testing.T) {
	parts := slices.Repeat([]int32{1, 2}, 10)
	parts[0], parts[1] = 0, 0
	top := reportOn(graphtest.Star(19)).busiest(Partition{Parts: parts, K: 3})
	hub := busyVertex{Name: "v0", Colour: palette[0], CutEdges: 18, Degree: 19, OtherParts: 2}
	if len(top) != mostBusyVertices || top[0] != hub || top[1].Name != "v2" {
		t.Errorf("got %+v", top)
	}
}

func TestBounds(t *testing.T) {
	r, none := reportOn(graphtest.Star(3)), 0.0
	check := func(want int, parts ...int32) {
		t.Helper()
		if _, got := r.charts(tally.Of(r.Graph, parts, 2, 1)); got != want {
			t.Errorf("%v: %d parts are over a bound, want %d", parts, got, want)
		}
	}
	check(0, 0, 0, 1, 1)
	check(1, 0, 1, 1, 1)
	r.EdgeImbalance = &none
	check(1, 0, 0, 1, 1) // the hub's part has 4 of the 6 arcs
	r.EdgeImbalance, r.Sizes = nil, []float64{1, 3}
	check(0, 0, 1, 1, 1)
}

func TestNamesStayText(t *testing.T) {
	const hostile = `"><script>alert(1)</script>` + "\xff"
	r := reportOn(graphtest.Path(2), Partition{hostile, []int32{0, 1}, 2})
	r.Title, r.Name = hostile, func(int32) string { return hostile }
	if page := text(t, r); strings.Contains(page, "<script") || !strings.Contains(page, "<bdi>&#34;&gt;&lt;script&gt;") {
		t.Error("a name is missing from the page, or stands in it as markup")
	}
}

func TestAnyPartitionGivesASoundPage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, k := graphtest.Draw(t, 12), rapid.IntRange(1, 200).Draw(t, "k")
		parts := rapid.SliceOfN(rapid.Int32Range(0, int32(k-1)), g.Vertices(), g.Vertices()).Draw(t, "parts")
		page := text(t, reportOn(g, Partition{"a", parts, k}))
		for _, flaw := range []string{"NaN", "Inf", "ZgotmplZ", "http:", "https:"} {
			if strings.Contains(page, flaw) {
				t.Fatalf("the page holds %q", flaw)
			}
		}
		if dots := strings.Count(page, "<circle"); dots != g.Vertices() {
			t.Fatalf("%d dots for %d vertices", dots, g.Vertices())
		}
	})
}
