package partition_test

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// mustBalance recounts promise 1 with no help from the code under test. Imbalances
// are whole percents, and sizes are whole numbers.
func mustBalance(t rapid.TB, g *graph.Graph, o partition.Options, parts []int32) {
	t.Helper()
	sizes := o.Sizes
	if sizes == nil {
		sizes = slices.Repeat([]float64{1}, o.K)
	}
	check := func(imbalance, minShare float64, weigh func(v int) int64) {
		var total, shares int64
		loads := make([]int64, o.K)
		for v, part := range parts {
			loads[part] += weigh(v)
			total += weigh(v)
		}
		for _, size := range sizes {
			shares += int64(size)
		}
		for part, load := range loads {
			target := (total*int64(sizes[part]) + shares - 1) / shares
			if limit := target * (100 + int64(math.Round(100*imbalance))) / 100; load > limit {
				t.Fatalf("part %d weighs %d, above %d", part, load, limit)
			}
			if floor := total * int64(sizes[part]) / shares * int64(math.Round(100*minShare)) / 100; load < floor {
				t.Fatalf("part %d weighs %d, below %d", part, load, floor)
			}
		}
	}
	for column := range g.WeightColumns() {
		check(o.Imbalance, *cmp.Or(o.MinShare, new(0.0)), g.WeightColumn(column).At)
	}
	if o.EdgeImbalance != nil {
		check(*o.EdgeImbalance, 0, func(v int) int64 { return int64(g.Degree(int32(v))) })
	}
	if used := len(slices.Compact(slices.Sorted(slices.Values(parts)))); used != o.K || len(parts) != g.Vertices() {
		t.Fatalf("%d of %d vertices use %d of %d parts", len(parts), g.Vertices(), used, o.K)
	}
}

func cutOf(g *graph.Graph, parts []int32, k int) float64 {
	quality, err := measure.Partition(g, parts, k, 1)
	if err != nil {
		panic(err)
	}
	return quality.Cut
}

func TestEveryAlgorithmBalancesAndRepeats(t *testing.T) {
	for _, algorithm := range partition.Algorithms() {
		t.Run(algorithm, rapid.MakeCheck(func(t *rapid.T) {
			g := graphtest.Draw(t, 40)
			o := partition.Defaults(rapid.IntRange(1, min(g.Vertices(), 9)).Draw(t, "k"))
			o.Algorithm, o.Seed, o.Threads = algorithm, rapid.Uint64().Draw(t, "seed"), 1
			o.Imbalance = rapid.SampledFrom([]float64{0, 0.03, 0.5}).Draw(t, "imbalance")
			if strings.HasPrefix(algorithm, "pulp-m") {
				o.EdgeImbalance = new(9.0) // their default is out of reach for a tiny graph with a hub
			}
			one, err := partition.Graph(context.Background(), g, o)
			if err != nil {
				t.Fatalf("refused: %v", err)
			}
			if algorithm != "hash" {
				mustBalance(t, g, o, one)
			}
			o.Threads = 3
			if three, _ := partition.Graph(context.Background(), g, o); !slices.Equal(one, three) {
				t.Fatalf("1 thread gives %v, and 3 give %v", one, three)
			}
		}))
	}
}

// Tiny graphs fit in one chunk of work, so threads only show on a larger one.
func TestEveryAlgorithmRepeatsOnThreads(t *testing.T) {
	g := skewed(12000, 4)
	for _, algorithm := range partition.Algorithms() {
		o := partition.Defaults(6)
		o.Algorithm, o.Threads = algorithm, 1
		one, err := partition.Graph(t.Context(), g, o)
		o.Threads = 4
		if four, _ := partition.Graph(t.Context(), g, o); err != nil || !slices.Equal(one, four) {
			t.Errorf("%s: 1 and 4 threads differ, or %v", algorithm, err)
		}
	}
}

// skewed joins each vertex to some near it, and now and then to a low-numbered hub.
func skewed(n, edgesPerVertex int) *graph.Graph {
	draws := random.New(1)
	var ends []int32
	for i := range n * edgesPerVertex {
		v := i / edgesPerVertex
		u := (v + draws.Below(30)) % n
		if draws.Below(5) == 0 {
			u = draws.Below(1 + draws.Below(1+draws.Below(n)))
		}
		ends = append(ends, int32(u), int32(v))
	}
	return graphtest.Edges(n, ends...)
}
