package initial_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/initial"
)

func cutOf(g *graph.Graph, parts []int32, k int) float64 {
	quality, err := measure.Partition(g, parts, k, 1)
	if err != nil {
		panic(err)
	}
	return quality.Cut
}

// leastBisection tries every split of g into equal halves.
func leastBisection(g *graph.Graph) float64 {
	least, parts := math.Inf(1), make([]int32, g.Vertices())
	for set := range uint(1) << (len(parts) - 1) {
		if bits.OnesCount(set) == len(parts)/2 {
			for v := range parts {
				parts[v] = int32(set >> v & 1)
			}
			least = min(least, cutOf(g, parts, 2))
		}
	}
	return least
}

var tinyGraphs = map[string]*graph.Graph{
	"path":       graphtest.Path(10),
	"star":       graphtest.Star(9),
	"ladder":     graphtest.Grid(2, 6),
	"cliques":    graphtest.Cliques(4, 3),
	"components": graphtest.Edges(8, 0, 4, 1, 5, 2, 6, 3, 7),
	"heavy ring": graphtest.Weighted(6, [3]int64{0, 1, 9}, [3]int64{1, 2, 1}, [3]int64{2, 3, 9}, [3]int64{3, 4, 9}, [3]int64{4, 5, 2}, [3]int64{5, 0, 9}),
}

func TestStepwiseMatchesBruteForce(t *testing.T) {
	for name, g := range tinyGraphs {
		parts, err := initial.Stepwise(t.Context(), method.Even(g, 2, 0))
		if got, want := cutOf(g, parts, 2), leastBisection(g); err != nil || got != want {
			t.Errorf("%s: cut %v (%v), want %v", name, got, err, want)
		}
	}
}

func TestStepwiseKeepsPinsAndUnevenLimits(t *testing.T) {
	p := method.Problem{Graph: graphtest.Path(6), Limits: balance.Loads{{1, 2, 3}}, Fixed: []int32{2, -1, -1, -1, -1, 0}}
	if parts, _ := initial.Stepwise(t.Context(), p); !slices.Equal(parts, []int32{2, 2, 2, 1, 1, 0}) {
		t.Errorf("got %v", parts)
	}
}

func TestStepwiseBalancesUnitWeightsOnAnyThreads(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		g := graphtest.Draw(r, 40)
		p := method.Even(g, rapid.IntRange(1, g.Vertices()).Draw(r, "k"), rapid.Float64Range(0, 0.3).Draw(r, "imbalance"))
		one, _ := initial.Stepwise(t.Context(), p)
		p.Threads = 3
		three, _ := initial.Stepwise(t.Context(), p)
		if balance.LoadsOf(g, one, p.K()).Overload(p.Limits) > 0 || !slices.Equal(one, three) {
			r.Fatalf("got %v and %v under the limits %v", one, three, p.Limits)
		}
	})
}
