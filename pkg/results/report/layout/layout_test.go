package layout

import (
	"context"
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
)

func place(t *testing.T, g *graph.Graph, dots, threads int) (Sketch, []Point) {
	t.Helper()
	sketch, err := NewSketch(context.Background(), g, dots, 1, threads)
	if err != nil {
		t.Fatal(err)
	}
	return sketch, sketch.Place(context.Background(), make([]int32, sketch.Dots.Vertices()), 1)
}

func TestAGridUnfolds(t *testing.T) {
	sketch, points := place(t, graphtest.Grid(12, 12), 144, 1)
	for _, link := range sketch.Links {
		if length := points[link.To].plus(-1, points[link.From]).length(); length < 0.02 || length > 0.2 {
			t.Fatalf("the edge from %d to %d is %.2f long, want about 1/12", link.From, link.To, length)
		}
	}
	if _, again := place(t, graphtest.Grid(12, 12), 144, 3); !slices.Equal(points, again) {
		t.Error("three threads give another layout than one")
	}
}

func TestEveryShapeShrinks(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"star": graphtest.Star(999), "no edges": graphtest.Edges(1000), "path": graphtest.Path(1000), "cliques": graphtest.Cliques(10, 100),
	} {
		sketch, points := place(t, g, 50, 1)
		if len(points) > 50 || len(points) < 20 || sketch.Dots.TotalWeight(0) != 1000 {
			t.Errorf("%s: %d dots stand for %d vertices", name, len(points), sketch.Dots.TotalWeight(0))
		}
	}
}
