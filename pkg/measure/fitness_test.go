package measure_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
)

// The path is cut at 0|2, 2|0, 0|1 and 1|3, of which only 0|1 stays in its rack.
func TestFitnessOfAPath(t *testing.T) {
	g, parts := graphtest.Path(8), []int32{0, 2, 2, 0, 0, 1, 3, 3}
	f, err := measure.FitnessOf(g, parts, 4, 2, measure.Machines{Hierarchy: []int{2, 2}, Distances: []float64{10, 0.5}})
	if err != nil || f.MinShare != 0.5 || !slices.Equal(f.Pieces, []int{2, 1, 1, 1}) || f.MaxNeighbourParts != 2 || *f.MappingCost != 30.5 {
		t.Errorf("got %+v, %v", f, err)
	}
	if f, _ := measure.FitnessOf(g, parts, 4, 1, measure.Machines{Sizes: []float64{3, 1, 2, 2}}); f.MinShare != 1 || f.MappingCost != nil {
		t.Errorf("got %+v", f)
	}
	for _, machines := range []measure.Machines{{Sizes: []float64{1}}, {Hierarchy: []int{4}}, {Hierarchy: []int{3}, Distances: []float64{1}}} {
		if _, err := measure.FitnessOf(g, parts, 4, 1, machines); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%+v gave %v", machines, err)
		}
	}
}

func TestPiecesMatchASearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const k = 3
		g := graphtest.Draw(t, 40)
		parts := rapid.SliceOfN(rapid.Int32Range(0, k-1), g.Vertices(), g.Vertices()).Draw(t, "parts")
		want, seen := make([]int, k), make([]bool, len(parts))
		var visit func(v int32)
		visit = func(v int32) {
			seen[v] = true
			for _, u := range g.Neighbours(v) {
				if !seen[u] && parts[u] == parts[v] {
					visit(u)
				}
			}
		}
		for v, part := range parts {
			if !seen[v] {
				want[part]++
				visit(int32(v))
			}
		}
		if f, _ := measure.FitnessOf(g, parts, k, 2, measure.Machines{}); !slices.Equal(f.Pieces, want) {
			t.Fatalf("got %v, want %v", f.Pieces, want)
		}
	})
}
