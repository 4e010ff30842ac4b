package graph_test

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
)

func TestFromAdjacencySortsASoundGraphInPlace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := graphtest.Draw(t, 20)
		listed := graph.Graph{Offsets: want.Offsets, Targets: slices.Clone(want.Targets), EdgeWeights: slices.Clone(want.EdgeWeights)}
		for v := range int32(listed.Vertices()) {
			targets, weights := listed.Arcs(v)
			slices.Reverse(targets)
			slices.Reverse(weights)
		}
		got, repairs, err := graph.FromAdjacency(listed.Offsets, listed.Targets, listed.EdgeWeights, 2)
		if err != nil || repairs != (graph.Repairs{}) || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(&listed, want) {
			t.Fatalf("got %+v, %+v, %v; want %+v", got, repairs, err, want)
		}
	})
}

func TestFromAdjacencyRepairs(t *testing.T) {
	// 0 lists 1 twice and itself, 1 lists 0 and 2, and 2 lists nothing.
	got, repairs, err := graph.FromAdjacency([]int64{0, 3, 5, 5}, []int32{1, 0, 1, 0, 2}, []int64{2, 9, 3, 4, 7}, 2)
	if want := graphtest.Weighted(3, [3]int64{0, 1, 5}, [3]int64{1, 2, 7}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	if want := (graph.Repairs{Loops: 1, Repeats: 1, OneWay: 1}); repairs != want {
		t.Errorf("got %+v, want %+v", repairs, want)
	}
}

func TestFromAdjacencyRefusesMalformedArrays(t *testing.T) {
	for name, g := range map[string]graph.Graph{
		"no offsets":      {},
		"falling offsets": {Offsets: []int64{0, 2, 1}, Targets: []int32{1}},
		"out of range":    {Offsets: []int64{0, 1}, Targets: []int32{1}},
		"negative vertex": {Offsets: []int64{0, 1}, Targets: []int32{-1}},
		"negative weight": {Offsets: []int64{0, 1, 2}, Targets: []int32{1, 0}, EdgeWeights: []int64{-1, -1}},
	} {
		if _, _, err := graph.FromAdjacency(g.Offsets, g.Targets, g.EdgeWeights, 1); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
