package coarsen

import (
	"reflect"
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
)

// band joins each vertex to three random ones that are at most reach ahead of it.
func band(t *testing.T, n, reach int) *graph.Graph {
	var edges graph.EdgeList
	for i := range 3 * n {
		edges.Ends = append(edges.Ends, int32(i/3), int32((i/3+1+random.Below(random.Hash(1, i), reach))%n))
	}
	g, _, err := graph.Build(n, 1, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestRangesKeepToTheRulesOnAnyThreads(t *testing.T) {
	const n, limit = 70_001, 6
	g := band(t, n, 300)
	if rangeLength(g) == 0 || rangeLength(band(t, n, n)) != 0 {
		t.Fatal("only the narrow band should have ranges")
	}
	rules := Rules{Caps: []int64{limit}, Kinds: make([]int32, n), Seed: 1, Threads: 1}
	for v := range rules.Kinds {
		rules.Kinds[v] = int32(v / 1000)
	}
	labels := Propagate(t.Context(), g, rules, 1)
	if rules.Threads = 5; !slices.Equal(labels, Propagate(t.Context(), g, rules, 1)) {
		t.Error("five threads give other clusters")
	}
	sizes, crossing, length := make([]int, n), 0, rangeLength(g)
	for v, label := range labels {
		if sizes[label]++; sizes[label] > limit || rules.Kinds[label] != rules.Kinds[v] {
			t.Fatalf("vertex %d breaks the rules in cluster %d", v, label)
		}
		if v/length != int(label)/length {
			crossing++
		}
	}
	if clusters := labelsIn(labels, 1).count; clusters > n/2 || crossing == 0 {
		t.Errorf("there are %d clusters, and %d vertices joined one in another range", clusters, crossing)
	}
}

func TestThinningKeepsASymmetricShareOfTheEdges(t *testing.T) {
	const n, clusters, degree = 30_000, 600, 20
	g, clusterOf := band(t, n, n), make([]int32, n)
	for v := range clusterOf {
		clusterOf[v] = int32(v % clusters)
	}
	thin := Schedule{Degree: degree}.contract(g, clusterOf, clusters, Rules{Seed: 1, Threads: 1})
	if !reflect.DeepEqual(thin, Schedule{Degree: degree}.contract(g, clusterOf, clusters, Rules{Seed: 1, Threads: 3})) {
		t.Error("three threads keep other edges")
	}
	if arcs := len(thin.Targets); arcs < degree*clusters*3/4 || arcs > degree*clusters*5/4 {
		t.Errorf("%d arcs are left, for a mean degree of %d", arcs, arcs/clusters)
	}
	if _, repairs, err := graph.FromAdjacency(thin.Offsets, thin.Targets, thin.EdgeWeights, 1); err != nil || repairs != (graph.Repairs{}) {
		t.Errorf("the thinned graph needs %+v: %v", repairs, err)
	}
}

func TestAdmission(t *testing.T) {
	for name, c := range map[string]struct{ wishes, want []int32 }{
		"the first applicants fill a cluster": {[]int32{3, 3, 3, none}, []int32{3, 3, 2, 3}},
		"two do not swap":                     {[]int32{1, 0, none, none}, []int32{1, 1, 2, 3}},
		"one that is joined stays":            {[]int32{1, 2, none, none}, []int32{1, 1, 2, 3}},
	} {
		all := newSingletons(graphtest.Path(4), Rules{Caps: []int64{3}})
		b := batch{vertices: Singletons(4), wishes: c.wishes, owns: Singletons(4), ownLoads: []int64{1, 1, 1, 1}}
		for v, wish := range c.wishes {
			b.owns[v] |= wish >> 31
		}
		all.admit(&b)
		if !slices.Equal(all.labels, c.want) || !slices.Equal(all.columns[0].loads, newClusters(all.g, c.want, all.Rules).columns[0].loads) {
			t.Errorf("%s: got %v with the loads %v", name, all.labels, all.columns[0].loads)
		}
	}
}

func TestLargeBatchesKeepTheCapOnAnyThreads(t *testing.T) {
	const n, limit = 140_000, 3
	g, rules := band(t, n, n), Rules{Caps: []int64{limit}, Seed: 1, Threads: 1}
	cluster := func() []int32 {
		labels := Propagate(t.Context(), g, rules, 1)
		GroupSingletons(g, labels, rules, limit)
		return labels
	}
	labels := cluster()
	if rules.Threads = 4; !slices.Equal(labels, cluster()) {
		t.Error("four threads give other clusters")
	}
	if heaviest := slices.Max(newClusters(g, labels, rules).columns[0].loads); heaviest != limit {
		t.Errorf("the heaviest cluster weighs %d", heaviest)
	}
}

// The hubs' arcs fill several blocks, so the table of their cluster grows on the way.
func TestAClusterOfHubsKeepsOneArcToEachNeighbour(t *testing.T) {
	const hubs, leaves = 3, 5000
	var ends []int32
	for leaf := range int32(leaves) {
		for hub := range int32(hubs) {
			if leaf < (hub+1)*leaves/hubs+2500 {
				ends = append(ends, hub, hubs+leaf)
			}
		}
	}
	g, clusterOf := graphtest.Edges(hubs+leaves, ends...), append(make([]int32, hubs-1), Singletons(leaves+1)...)
	targets, weights := Contract(g, clusterOf, leaves+1, 2).Arcs(0)
	if len(targets) != leaves || weights.Sum(leaves) != g.Edges() {
		t.Errorf("%d arcs weigh %d", len(targets), weights.Sum(len(targets)))
	}
}
