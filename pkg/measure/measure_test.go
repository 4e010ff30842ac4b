package measure_test

import (
	"math"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
)

func TestTwoTrianglesCutOffCentre(t *testing.T) {
	// Vertex 3 joins the first triangle, so its edges to 4 and 5 are cut. The
	// parts have 10 and 4 of the 14 arcs, and 8 and 2 of them inside.
	got, err := measure.Partition(graphtest.Cliques(2, 3), []int32{0, 0, 0, 0, 1, 1}, 2, 2)
	if err != nil {
		t.Fatal(err)
	}
	if want := 10.0/14 - (100+16)/196.0; math.Abs(got.Modularity-want) > 1e-12 {
		t.Errorf("modularity %v, want %v", got.Modularity, want)
	}
	want := measure.Quality{
		Vertices: 6, Edges: 7, K: 2, Cut: 2, CutFraction: 2.0 / 7, Imbalance: 1.0 / 3,
		MaxPartCut: 2, EdgeImbalance: 3.0 / 7, CommunicationVolume: 3, Modularity: got.Modularity,
	}
	if got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestCutIsInTheInputsWeights(t *testing.T) {
	g := graphtest.Weighted(3, [3]int64{0, 1, 150}, [3]int64{1, 2, 50})
	g.Decimals, g.VertexWeights = 2, [][]int64{nil, {9, 1, 2}}
	got, err := measure.Partition(g, []int32{0, 1, 1}, 2, 1)
	if err != nil || got.Cut != 1.5 || got.CutFraction != 0.75 || got.Imbalance != 0.5 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestMalformedPartitionsAreRefused(t *testing.T) {
	for _, parts := range [][]int32{{0}, {0, 2}, {-1, 0}} {
		if _, err := measure.Partition(graphtest.Path(2), parts, 2, 1); err == nil {
			t.Errorf("%v was accepted", parts)
		}
	}
}
