package partition_test

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/generate"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// The graphs are large enough for packed coarse levels, ranges, and moves on several threads.
func TestPartsAreTheSamePackedOrNotAndOnAnyThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector makes it slow")
	}
	mesh, world := graphtest.Grid(370, 370), graphtest.SmallWorld(8, 1500).Graph
	skewed, _ := generate.RMAT{Vertices: 12_000, Degree: 16, A: 0.57, B: 0.19, C: 0.19}.Model(1)
	social, _ := skewed.Graph(t.Context(), 1)
	small := graphtest.Communities(4, 6).Graph
	halves := make([]int32, world.Vertices())
	for v := range halves {
		halves[v] = int32(v % 2)
	}
	for name, c := range map[string]struct {
		g *graph.Graph
		o partition.Options
	}{
		"mesh":         {mesh, partition.Options{K: 8}},
		"core":         {social, partition.Options{K: 8}},
		"edge load":    {social, partition.Options{K: 4, EdgeImbalance: new(0.1)}},
		"floor":        {world, partition.Options{K: 30, MinShare: new(0.99)}},
		"previous":     {world, partition.Options{K: 3, From: halves, MaxMoves: 0.5, Preset: "fast"}},
		"together":     {world, partition.Options{K: 2, Together: halves}},
		"connected":    {small, partition.Options{K: 4, Connected: true}},
		"hierarchy":    {small, partition.Options{K: 4, Hierarchy: []int{2, 2}, Distances: []float64{5, 1}}},
		"max-part-cut": {small, partition.Options{K: 4, Objective: "max-part-cut"}},
		"strong":       {small, partition.Options{K: 3, Preset: "strong"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.o.Imbalance, c.o.Threads = 0.03, 1
			want, err := partition.Graph(t.Context(), c.g, c.o)
			if err != nil {
				t.Fatal(err)
			}
			c.o.Threads = 5
			g := graphtest.Packed(c.g)
			if got, err := partition.Graph(t.Context(), g, c.o); err != nil || !slices.Equal(got, want) {
				t.Fatalf("the parts differ: %v", err)
			}
			if cutOf(g, want, c.o.K) != cutOf(c.g, want, c.o.K) {
				t.Error("the cuts differ")
			}
		})
	}
}
