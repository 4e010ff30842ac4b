package coarsen_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

func TestContractASquareIntoAnEdge(t *testing.T) {
	got := coarsen.Contract(graphtest.Grid(2, 2), []int32{0, 0, 1, 1}, 2, 1)
	want := &graph.Graph{Offsets: []int64{0, 1, 2}, Targets: []int32{1, 0}, EdgeWeights: []int64{2, 2}, VertexWeights: [][]int64{{2, 2}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestContractByKeepsTheLighterEdge(t *testing.T) {
	g := graphtest.Weighted(3, [3]int64{0, 2, 7}, [3]int64{1, 2, 4})
	got := coarsen.ContractBy(g, []int32{0, 0, 1}, 2, 1, func(a, b int64) int64 { return min(a, b) })
	if !slices.Equal(got.EdgeWeights, []int64{4, 4}) {
		t.Errorf("got the weights %v", got.EdgeWeights)
	}
}

func TestPropagateFindsCliques(t *testing.T) {
	labels := coarsen.Propagate(t.Context(), graphtest.Cliques(3, 8), coarsen.Rules{Caps: []int64{8}, Seed: 1}, 10)
	coarsen.Number(labels)
	for v, label := range labels {
		if int(label) != v/8 {
			t.Fatalf("got the clusters %v", labels)
		}
	}
}

func TestGroupSingletonsKeepsLeavesAndIsolatedVerticesApart(t *testing.T) {
	g := graphtest.Edges(8, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5)
	labels := []int32{0, 0, 2, 3, 4, 5, 6, 7}
	coarsen.GroupSingletons(g, labels, coarsen.Rules{Caps: []int64{3}}, 8)
	if want := []int32{0, 0, 2, 2, 2, 5, 6, 6}; !slices.Equal(labels, want) {
		t.Errorf("got %v, want %v", labels, want)
	}
}

func shrink(t *testing.T, g *graph.Graph, rules coarsen.Rules) (*graph.Graph, []int32) {
	labels := coarsen.Propagate(t.Context(), g, rules, 3)
	coarsen.GroupSingletons(g, labels, rules, 4)
	return coarsen.Contract(g, labels, coarsen.Number(labels), rules.Threads), labels
}

func TestALevelKeepsTheRulesAndTheCut(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		g := graphtest.Draw(r, 400)
		kinds := rapid.SliceOfN(rapid.Int32Range(0, 2), g.Vertices(), g.Vertices()).Draw(r, "kinds")
		limit := rapid.Int64Range(1, 9).Draw(r, "cap")
		coarse, clusterOf := shrink(t, g, coarsen.Rules{Caps: []int64{limit}, Kinds: kinds, Threads: 2})
		if slices.Max(coarse.VertexWeights[0]) > limit || coarse.TotalWeight(0) != g.TotalWeight(0) {
			r.Fatalf("clusters weigh %v under a cap of %d", coarse.VertexWeights[0], limit)
		}
		coarseKinds := make([]int32, coarse.Vertices())
		for v, cluster := range clusterOf {
			coarseKinds[cluster] = kinds[v]
		}
		if !slices.Equal(coarsen.Project(coarseKinds, clusterOf, 2), kinds) {
			r.Fatal("a cluster mixes kinds")
		}
		before, _ := measure.Partition(g, kinds, 3, 1)
		if after, _ := measure.Partition(coarse, coarseKinds, 3, 1); after.Cut != before.Cut {
			r.Fatalf("the cut went from %v to %v", before.Cut, after.Cut)
		}
	})
}

func TestASparsifiedLevelIsStillUndirected(t *testing.T) {
	const n, degree = 3000, 4
	draws, ends := random.New(1), make([]int32, 20*n)
	for i := range ends {
		ends[i] = int32(draws.Below(n))
	}
	_, top := coarsen.Hierarchy(t.Context(), method.Even(graphtest.Edges(n, ends...), 2, 0), coarsen.Schedule{Top: n / 2, Growth: 4, Rounds: 1, Degree: degree})
	g := top.Graph
	if mean := float64(len(g.Targets)) / float64(g.Vertices()); math.Abs(mean-degree) > 1 {
		t.Errorf("the mean degree is %v", mean)
	}
	for v := range int32(g.Vertices()) {
		for _, u := range g.Neighbours(v) {
			if !slices.Contains(g.Neighbours(u), v) {
				t.Fatalf("the arc from %d to %d has no twin", v, u)
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	g := graphtest.Grid(300, 300)
	one, _ := shrink(t, g, coarsen.Rules{Caps: []int64{6}, Threads: 1})
	if three, _ := shrink(t, g, coarsen.Rules{Caps: []int64{6}, Threads: 3}); !reflect.DeepEqual(one, three) {
		t.Error("1 and 3 threads give different graphs")
	}
}

// The planted edges are the heavy ones once the groups have merged.
func TestSparsifyingKeepsTheHeavyEdges(t *testing.T) {
	p := method.Even(graphtest.Communities(4, 40).Graph, 4, 0)
	schedule := coarsen.Schedule{Top: 1600, Growth: 4, Rounds: 1}
	_, whole := coarsen.Hierarchy(t.Context(), p, schedule)
	schedule.Degree = 4
	_, sparse := coarsen.Hierarchy(t.Context(), p, schedule)
	edges, weight := float64(sparse.Graph.Edges())/float64(whole.Graph.Edges()), float64(sparse.Graph.TotalEdgeWeight())/float64(whole.Graph.TotalEdgeWeight())
	if weight < 1.5*edges {
		t.Errorf("%.2f of the edges hold %.2f of the weight", edges, weight)
	}
}
