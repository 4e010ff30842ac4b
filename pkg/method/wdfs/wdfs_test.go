package wdfs

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

type failer interface {
	Context() context.Context
	Fatalf(format string, args ...any)
}

// run holds the result to the bounds and to its outline.
func run(t failer, g *graph.Graph, ends []int32, o Options) ([]int32, Outline) {
	clusters, outline, err := Run(t.Context(), g, ends, o)
	if err != nil {
		t.Fatalf("%v", err)
	}
	sizes := tally.Of(g, clusters, outline.Count, 1).Vertices
	if slices.Min(sizes) == 0 || slices.Max(sizes) != outline.Largest || outline.Largest > outline.Size || int64(outline.Count) > outline.Clusters {
		t.Fatalf("got the sizes %v for %+v", sizes, outline)
	}
	return clusters, outline
}

// drawBounds has room for n vertices, and often for no more.
func drawBounds(t *rapid.T, n int) Bounds {
	size := rapid.Int64Range(1, int64(n)).Draw(t, "size")
	return Bounds{divideUp(int64(n), size) + rapid.Int64Range(0, 3).Draw(t, "spare"), size}
}

func TestSettle(t *testing.T) {
	for given, want := range map[Bounds]Bounds{{}: {150, 150}, {10, 0}: {10, 2250}, {0, 7}: {3215, 7}, {100, 100}: {100, 100}, {1 << 62, 1 << 62}: {1 << 62, 1 << 62}} {
		if got, err := given.Settle(10_000); got != want || err != nil {
			t.Errorf("%v became %v, not %v: %v", given, got, want, err)
		}
	}
	if _, err := (Bounds{100, 99}).Settle(10_000); !errors.Is(err, fault.ErrInput) {
		t.Errorf("got %v", err)
	}
}

func TestTheSearchTakesLeavesAndThenTheLightestEdge(t *testing.T) {
	// 0 has the leaf 3 on its heaviest edge. It must go on to 2, and reach 1 from there.
	g := withVolumes(graphtest.Weighted(5, [3]int64{0, 1, 5}, [3]int64{0, 2, 1}, [3]int64{0, 3, 9}, [3]int64{1, 2, 2}, [3]int64{2, 4, 7}))
	r := round{g, g.VertexWeights[0], g.VertexWeights[1], 48, 5, true, false, 1}
	f := search(t.Context(), coarsen.Singletons(5), r.appendChildren)
	if !slices.Equal(f.order, []int32{3, 4, 1, 2, 0}) || !slices.Equal(f.parents, []int32{none, 2, 0, 0, 2}) {
		t.Errorf("got %+v", f)
	}
}

func TestKnownCuts(t *testing.T) {
	for name, c := range map[string]struct {
		g      *graph.Graph
		bounds Bounds
		cut    int64
	}{
		"cliques":            {graphtest.Cliques(6, 5), Bounds{10, 8}, 5},
		"cliques, one bound": {graphtest.Cliques(6, 8), Bounds{6, 48}, 5},
		"a path, no room":    {graphtest.Path(1000), Bounds{10, 100}, 9},
		"a star":             {graphtest.Star(99), Bounds{10, 10}, 90},
		"no edges":           {graphtest.Edges(50), Bounds{5, 10}, 0},
		"heavy pairs":        {graphtest.Weighted(4, [3]int64{0, 1, 9}, [3]int64{1, 2, 1}, [3]int64{2, 3, 9}, [3]int64{3, 0, 1}), Bounds{2, 2}, 2},
	} {
		clusters, outline := run(t, c.g, nil, Options{Bounds: c.bounds, Seed: 1, Threads: 1})
		if cut := tally.Of(c.g, clusters, outline.Count, 1).TotalCut(); cut != c.cut {
			t.Errorf("%s: cut %d, not %d", name, cut, c.cut)
		}
	}
}

func TestBoundsHoldOnAnyThreads(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 80)
		o := Options{Bounds: drawBounds(t, g.Vertices()), Seed: rapid.Uint64().Draw(t, "seed"), Threads: 1}
		one, _ := run(t, g, nil, o)
		o.Threads = 3
		if three, _ := run(t, g, nil, o); !slices.Equal(one, three) {
			t.Errorf("got %v and %v", one, three)
		}
	})
}

func TestMergingKeepsATreeATree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Int32Range(2, 150).Draw(t, "vertices")
		var ends []int32
		for v := int32(1); v < n; v++ {
			ends = append(ends, v, rapid.Int32Range(0, v-1).Draw(t, "parent"))
		}
		_, top := grow(t.Context(), graphtest.Edges(int(n), ends...), Options{Bounds: drawBounds(t, int(n)), Threads: 1})
		if top.Edges() != int64(top.Vertices()-1) {
			t.Errorf("%d clusters have %d edges", top.Vertices(), top.Edges())
		}
	})
}

func TestALongPathNeedsNoRecursion(t *testing.T) {
	const n = 200_000
	g, ends := graphtest.Path(n), make([]int32, 0, 2*n)
	for v := int32(1); v < n; v++ {
		ends = append(ends, v, v-1)
	}
	for _, directed := range []bool{false, true} {
		clusters, outline := run(t, g, ends, Options{Directed: directed, Threads: 1})
		if cut := tally.Of(g, clusters, outline.Count, 1).TotalCut(); cut != int64(outline.Count-1) {
			t.Errorf("%d clusters cut %d edges", outline.Count, cut)
		}
	}
}

func TestNoArcOfADAGLeadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, seed := graphtest.Draw(t, 80), rapid.Uint64().Draw(t, "seed")
		rank := random.New(seed).Permutation(g.Vertices())
		var ends []int32
		for u := range int32(g.Vertices()) {
			for _, v := range g.Neighbours(u) {
				if rank[u] < rank[v] {
					ends = append(ends, u, v)
				}
			}
		}
		clusters, outline := run(t, g, ends, Options{Bounds: drawBounds(t, g.Vertices()), Directed: true, Seed: seed})
		for arc := range slices.Chunk(ends, 2) {
			if clusters[arc[0]] > clusters[arc[1]] || *outline.Cycles != (Cycles{}) {
				t.Fatalf("the arc %v leads back in %v, or there are the cycles %+v", arc, clusters, outline.Cycles)
			}
		}
	})
}

// reachability is Warshall's closure, in which every vertex reaches itself.
func reachability(n int, ends []int32) []uint64 {
	reaches := make([]uint64, n)
	for v := range reaches {
		reaches[v] = 1 << v
	}
	for arc := range slices.Chunk(ends, 2) {
		reaches[arc[0]] |= 1 << arc[1]
	}
	for via := range n {
		for v := range n {
			reaches[v] |= reaches[via] * (reaches[v] >> via & 1)
		}
	}
	return reaches
}

func TestOnlyCyclesThatDoNotFitAreSplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 40).Draw(t, "vertices")
		arcs := rapid.IntRange(0, 2*n).Draw(t, "arcs")
		ends := rapid.SliceOfN(rapid.Int32Range(0, int32(n-1)), 2*arcs, 2*arcs).Draw(t, "ends")
		bounds, roomy := drawBounds(t, n), rapid.Bool().Draw(t, "roomy")
		if roomy {
			bounds.Clusters = 0
		}
		clusters, outline := run(t, graphtest.Edges(n, ends...), ends, Options{Bounds: bounds, Directed: true})

		// Two vertices are on one cycle if they reach the same vertices.
		reaches, cycles := reachability(n, ends), map[uint64][]int32{}
		for v, set := range reaches {
			cycles[set] = append(cycles[set], clusters[v])
		}
		var want Cycles
		for _, homes := range cycles {
			size, split := int64(len(homes)), slices.Min(homes) != slices.Max(homes)
			if size > 1 {
				want.All, want.Longest = want.All+1, max(want.Longest, size)
			}
			if split {
				want.Split++
			}
			if split && roomy && size <= bounds.Size {
				t.Errorf("a cycle that fits lies in the clusters %v", homes)
			}
		}
		if *outline.Cycles != want {
			t.Errorf("got %+v, and counted %+v", *outline.Cycles, want)
		}
		for arc := range slices.Chunk(ends, 2) {
			if reaches[arc[0]] != reaches[arc[1]] && clusters[arc[0]] > clusters[arc[1]] {
				t.Errorf("the arc %v is on no cycle, and leads back in %v", arc, clusters)
			}
		}
	})
}

func TestCyclesArePackedWhenThereIsNoRoom(t *testing.T) {
	// Three triangles and then three lone vertices fill three clusters of 4 in one way only.
	ends := []int32{0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3, 6, 7, 7, 8, 8, 6}
	_, outline := run(t, graphtest.Edges(12, ends...), ends, Options{Bounds: Bounds{3, 4}, Directed: true})
	if *outline.Cycles != (Cycles{All: 3, Longest: 3}) {
		t.Errorf("got %+v", *outline.Cycles)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, directed := range []bool{false, true} {
		if _, _, err := Run(ctx, graphtest.Path(2), []int32{0, 1}, Options{Directed: directed}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestClustersComeNearThePlantedModularity(t *testing.T) {
	g := graphtest.Communities(40, 6)
	planted, _ := measure.Partition(g.Graph, g.Parts, g.K, 1)
	for paperRule, least := range map[bool]float64{false: 0.95, true: 0.15} {
		clusters, outline, err := Run(t.Context(), g.Graph, nil, Options{Bounds: Bounds{Clusters: 80, Size: 150}, PaperRule: paperRule, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		if found, _ := measure.Partition(g.Graph, clusters, outline.Count, 1); found.Modularity < least*planted.Modularity {
			t.Errorf("with the paper's rule %v, the modularity is %.3f of the planted one, want %v", paperRule, found.Modularity/planted.Modularity, least)
		}
	}
}

// 0 has the leaves 1, 2 and 3, and 4, whose only leaf is 5.
func TestThePapersRulePairsSiblingsAndJoinsASingleLeafToItsParent(t *testing.T) {
	r := round{Graph: graphtest.Edges(6, 0, 1, 0, 2, 0, 3, 0, 4, 4, 5), sizes: slices.Repeat([]int64{1}, 6), most: 2, paperRule: true}
	if labels := r.merge(t.Context(), []int32{0, 1, 2, 3, 4, 5}, true); !slices.Equal(labels, []int32{0, 1, 1, 0, 4, 4}) {
		t.Errorf("got %v", labels)
	}
}

// Four triangles and room for two clusters. Each surplus one joins the smallest.
func TestSurplusClustersAreJoinedWhole(t *testing.T) {
	g := graphtest.Edges(12, 0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3, 6, 7, 7, 8, 8, 6, 9, 10, 10, 11, 11, 9)
	clusters := Cluster(t.Context(), g, Options{Bounds: Bounds{Clusters: 2, Size: 10}})
	if loads := balance.LoadsOf(g, clusters, 2)[0]; !slices.Equal(loads, []int64{6, 6}) {
		t.Errorf("got %v", clusters)
	}
}

func TestRunsEndWhereLeastWeightCrosses(t *testing.T) {
	g := graphtest.Weighted(6, [3]int64{0, 1, 5}, [3]int64{1, 2, 5}, [3]int64{2, 3, 1}, [3]int64{3, 4, 5}, [3]int64{4, 5, 5})
	if runs := cutRuns(g, []int32{0, 1, 2, 3, 4, 5}, 6, Bounds{Clusters: 2, Size: 4}); !slices.Equal(runs, []int32{0, 0, 0, 1, 1, 1}) {
		t.Errorf("got %v", runs)
	}
}

// The hub is full after one leaf, and the other four pair off only if clusters are too many.
func TestLeavesOfAFullParentJoinEachOther(t *testing.T) {
	g := withVolumes(graphtest.Star(5))
	r := round{Graph: g, sizes: g.VertexWeights[0], volumes: g.VertexWeights[1], totalVolume: 10, most: 2, onInput: true, threads: 1}
	for tooMany, want := range map[bool]int{false: 5, true: 3} {
		if got := coarsen.Number(r.merge(t.Context(), []int32{0, 1, 2, 3, 4, 5}, tooMany)); got != want {
			t.Errorf("with too many clusters %v, got %d, want %d", tooMany, got, want)
		}
	}
}

// A chain of tasks, every fifth of which has an input that nothing precedes.
func TestAnInputRunsInTheClusterOfItsTask(t *testing.T) {
	const tasks, size = 100, 40
	var ends []int32
	for v := range int32(tasks - 1) {
		if ends = append(ends, v, v+1); v%5 == 0 {
			ends = append(ends, tasks+v/5, v)
		}
	}
	var edges [][3]int64
	for arc := range slices.Chunk(ends, 2) {
		weight := int64(1)
		if arc[0] < tasks && arc[1]%25 > 0 {
			weight = 100 // clusters end at the light arcs, and so have room left
		}
		edges = append(edges, [3]int64{int64(arc[0]), int64(arc[1]), weight})
	}
	g := graphtest.Weighted(tasks+tasks/5, edges...)
	clusters, outline, err := Run(t.Context(), g, ends, Options{Bounds: Bounds{Clusters: 8, Size: size}, Directed: true})
	if err != nil {
		t.Fatal(err)
	}
	loads := balance.LoadsOf(g, clusters, outline.Count)[0]
	for input := range tasks / 5 {
		if own, wanted := clusters[tasks+input], clusters[5*input]; own != wanted && loads[wanted] < size && loads[own] > 1 {
			t.Errorf("input %d is in cluster %d, and its task in %d, which has room", input, own, wanted)
		}
	}
}
