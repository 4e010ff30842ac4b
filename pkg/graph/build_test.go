package graph_test

import (
	"errors"
	"reflect"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
)

func TestBuildRepairsDirectionLoopsAndRepeats(t *testing.T) {
	ends := []int32{0, 2, 2, 0, 0, 2, 1, 1, 1, 0}
	for _, threads := range []int{1, 3} {
		g, repairs, err := graph.Build(4, threads, graph.EdgeList{Ends: ends, Weights: []int64{1, 2, 4, 8, 16}})
		if err != nil {
			t.Fatal(err)
		}
		want := &graph.Graph{Offsets: []int64{0, 2, 3, 4, 4}, Targets: []int32{1, 2, 0, 0}, EdgeWeights: []int64{16, 7, 16, 7}}
		if !reflect.DeepEqual(g, want) {
			t.Errorf("got %+v, want %+v", g, want)
		}
		if want := (graph.Repairs{Loops: 1, Repeats: 1, Reversed: 1}); repairs != want {
			t.Errorf("got %+v, want %+v", repairs, want)
		}
	}
	g, _, err := graph.Build(4, 0, graph.EdgeList{Ends: ends[:4]}, graph.EdgeList{Ends: ends[4:]})
	if err != nil || g.Edges() != 2 || g.TotalEdgeWeight() != 2 {
		t.Errorf("unweighted: got %+v, %v", g, err)
	}
}

func TestBuildRefusesMalformedLists(t *testing.T) {
	for name, list := range map[string]graph.EdgeList{
		"odd ends":        {Ends: []int32{0}},
		"out of range":    {Ends: []int32{0, 2}},
		"negative vertex": {Ends: []int32{-1, 0}},
		"negative weight": {Ends: []int32{0, 1}, Weights: []int64{-1}},
		"overflow":        {Ends: []int32{0, 1, 1, 0}, Weights: []int64{1 << 60, 1 << 60}},
	} {
		if _, _, err := graph.Build(2, 1, list); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
