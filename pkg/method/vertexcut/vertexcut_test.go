package vertexcut_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/generate"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

func options(algorithm string, k int) vertexcut.Options {
	return vertexcut.Options{K: k, Algorithm: algorithm, Imbalance: 0.03, Seed: 1, Threads: 1}
}

func figures(t *testing.T, g *graph.Graph, left int, o vertexcut.Options) replication.Figures {
	t.Helper()
	result, err := vertexcut.Partition(t.Context(), g, left, o)
	if err != nil {
		t.Fatal(err)
	}
	return replication.Of(g, left, result.Parts, o.K, 1)
}

// communities has 16 loose groups, and its left side is three quarters of the vertices.
func communities(t *testing.T, vertices int) (g *graph.Graph, left int) {
	t.Helper()
	model, err := generate.Bipartite{Vertices: vertices, Right: vertices / 4, Degree: 5, Exponent: 2.5, Communities: 16, Mixing: 0.1}.Model(1)
	if err == nil {
		g, err = model.Graph(t.Context(), 1)
	}
	if err != nil {
		t.Fatal(err)
	}
	return g, vertices - vertices/4
}

func TestEveryEdgeGetsOnePartWithinTheBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		left, right := rapid.Int32Range(1, 25).Draw(t, "left"), rapid.Int32Range(1, 25).Draw(t, "right")
		var ends []int32
		for range rapid.IntRange(1, 120).Draw(t, "edges") {
			ends = append(ends, rapid.Int32Range(0, left-1).Draw(t, "u"), left+rapid.Int32Range(0, right-1).Draw(t, "v"))
		}
		g := graphtest.Edges(int(left+right), ends...)
		k, percent := rapid.IntRange(1, int(g.Edges())).Draw(t, "k"), rapid.SampledFrom([]int64{0, 3, 50, 900}).Draw(t, "percent")
		for _, algorithm := range vertexcut.Algorithms {
			o := options(algorithm, k)
			if o.Imbalance = float64(percent) / 100; o.HasFavourite() {
				o.Favourite = rapid.SampledFrom([]string{"", vertexcut.Left, vertexcut.Right}).Draw(t, "favourite")
			}
			result, err := vertexcut.Partition(t.Context(), g, int(left), o)
			if err != nil {
				t.Fatal(err)
			}
			loads := edgeLoads(t, g, result.Parts, k)
			limit := (g.Edges() + int64(k) - 1) / int64(k) * (100 + percent) / 100
			if !o.Hashes() && (slices.Min(loads) == 0 || slices.Max(loads) > limit) {
				t.Errorf("%s gave the loads %v, with a limit of %d", algorithm, loads, limit)
			}
		}
	})
}

func edgeLoads(t *rapid.T, g *graph.Graph, parts []int32, k int) []int64 {
	loads := make([]int64, k)
	for u := range int32(g.Vertices()) {
		for i, v := range g.Neighbours(u) {
			part := parts[g.Offsets[u]+int64(i)]
			if back := parts[g.Offsets[v]+int64(slices.Index(g.Neighbours(v), u))]; back != part {
				t.Fatalf("the edge %d-%d is in the parts %d and %d", u, v, part, back)
			}
			if u < v {
				loads[part]++
			}
		}
	}
	return loads
}

func TestAlgorithmsRankAsInThePaper(t *testing.T) {
	g, left := communities(t, 8000)
	worse := 16.0
	for _, algorithm := range []string{vertexcut.Hash, vertexcut.Grid, vertexcut.BiCut, vertexcut.Aweto, vertexcut.BiFennel, vertexcut.Refined} {
		o := options(algorithm, 16)
		f := figures(t, g, left, o)
		if f.ReplicationFactor >= worse || o.HasFavourite() && f.Left.Replicated > 0 {
			t.Errorf("%s replicates %.3f after %.3f, and splits %d left vertices", algorithm, f.ReplicationFactor, worse, f.Left.Replicated)
		}
		worse = f.ReplicationFactor
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	g, left := communities(t, 8000)
	o := options(vertexcut.Refined, 4)
	one, _ := vertexcut.Partition(t.Context(), g, left, o)
	o.Threads = 3
	if three, err := vertexcut.Partition(t.Context(), g, left, o); err != nil || !slices.Equal(one.Parts, three.Parts) {
		t.Errorf("1 and 3 threads give different parts, or %v", err)
	}
}

func TestOnlyAVertexThatFitsNoPartIsSplit(t *testing.T) {
	// Left 0 has 40 of the 100 edges, left 1 has 20, and 40 others one each. A part holds 25.
	var ends []int32
	for v := range int32(40) {
		if ends = append(ends, 0, 42+v, 2+v, 42+v); v < 20 {
			ends = append(ends, 1, 42+v)
		}
	}
	for _, algorithm := range []string{vertexcut.Aweto, vertexcut.BiFennel, vertexcut.Refined} {
		if f := figures(t, graphtest.Edges(82, ends...), 42, options(algorithm, 4)); f.Left.Replicated != 1 || f.Imbalance != 0 {
			t.Errorf("%s split %d vertices, with an imbalance of %v", algorithm, f.Left.Replicated, f.Imbalance)
		}
	}
}

func TestGridBoundsTheCopiesAtAnyK(t *testing.T) {
	const leaves = 2000
	for k, most := range map[int]int64{1: 1, 2: 2, 7: 5, 16: 7, 17: 8} { // rows + columns - 1
		o := options(vertexcut.Grid, k)
		if f := figures(t, graphtest.Star(leaves), 1, o); f.Left.Copies > most {
			t.Errorf("at k = %d the hub has %d copies, and may have %d", k, f.Left.Copies, most)
		}
	}
}

func TestHDRFCopiesTheEndOfHigherDegree(t *testing.T) {
	p := hyper.NewPlacement(&hyper.Hypergraph{Sizes: []int32{9, 2}}, 3, 10, nil)
	p.AddPins(0, 1, 1)
	p.AddPins(1, 2, 1)
	if part := vertexcut.NewEdgeStream(p).Place(0, 1); part != 2 {
		t.Errorf("the edge went to part %d", part)
	}
}

func TestWrongCallsAndCancelling(t *testing.T) {
	g, left := communities(t, 400)
	for _, o := range []vertexcut.Options{
		options(vertexcut.Hash, int(g.Edges())+1), options(vertexcut.Hash, 0), options("metis", 2),
		{K: 2, Algorithm: vertexcut.HDRF, Favourite: vertexcut.Left}, {K: 2, Algorithm: vertexcut.BiCut, Favourite: "up"},
		{K: 2, Algorithm: vertexcut.Refined, OneSided: true}, {K: 2, Algorithm: vertexcut.Refined, Imbalance: -1},
	} {
		if _, err := vertexcut.Partition(t.Context(), g, left, o); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%+v gave %v", o, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, algorithm := range vertexcut.Algorithms {
		if _, err := vertexcut.Partition(ctx, g, left, options(algorithm, 2)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s gave %v", algorithm, err)
		}
	}
}

func TestEveryAlgorithmComesNearThePlantedReplication(t *testing.T) {
	g := graphtest.Ratings(8, 1200)
	planted := replication.Of(g.Graph, g.Left, g.ArcParts(), g.K, 1).ReplicationFactor
	bounds := map[string]float64{"refined": 1.01, "bifennel": 1.28, "aweto": 2.04, "hdrf": 2.2, "bicut": 2.15, "grid": 3.2, "hash": 4.35}
	for _, algorithm := range vertexcut.Algorithms {
		if ratio := figures(t, g.Graph, g.Left, options(algorithm, g.K)).ReplicationFactor / planted; ratio > bounds[algorithm] {
			t.Errorf("%s makes %.3f of the planted copies, want at most %v", algorithm, ratio, bounds[algorithm])
		}
	}
}
