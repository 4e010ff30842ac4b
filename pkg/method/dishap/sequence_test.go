package dishap

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
)

func TestSimilarityOfATriangleWithATail(t *testing.T) {
	// With the ends themselves, 0 and 1 share {0,1,2} of {0,1,2}, 0 and 2 share
	// {0,1,2} of {0,1,2,3}, and 2 and 3 share {2,3} of {0,1,2,3}. The mean weight is 2.
	g := graphtest.Weighted(4, [3]int64{0, 1, 2}, [3]int64{0, 2, 2}, [3]int64{1, 2, 0}, [3]int64{2, 3, 4})
	want := map[[2]int32]float64{{0, 1}: 1, {0, 2}: 0.75, {1, 2}: 0, {2, 3}: 0.5 * 2}
	rated, _ := similarities(t.Context(), g, 1, 1)
	for v := range int32(4) {
		targets, weights := rated.Arcs(v)
		for i, u := range targets {
			if got := float64(weights[i]) / similarityUnit; got != want[[2]int32{min(u, v), max(u, v)}] {
				t.Errorf("the similarity of %d and %d is %v", v, u, got)
			}
		}
	}
}

func TestSketchesOfHubsAreShortAndUnbiased(t *testing.T) {
	const seeds = 100
	var sum float64
	for seed := range uint64(seeds) {
		var a, b Sketch
		for v := range int64(2000) { // they share 1000 of 3000
			a.Add(Mark(seed, v))
			b.Add(Mark(seed, v+1000))
		}
		if len(a.Marks) != SketchSize || jaccard(a, b) != jaccard(b, a) {
			t.Fatalf("%d marks give %v one way and %v the other", len(a.Marks), jaccard(a, b), jaccard(b, a))
		}
		sum += jaccard(a, b)
	}
	if mean := sum / seeds; math.Abs(mean-1.0/3) > 0.03 {
		t.Errorf("the mean estimate of 1/3 is %v", mean)
	}
}

func TestEachLinkagePicksItsOwnNeighbour(t *testing.T) {
	// Cluster 0 has two edges to each of the clusters 1 to 4. The last is too heavy.
	edges, weights := [][2]int64{{9, 1}, {6, 6}, {7, 4}, {99, 99}}, []int64{2, 2, 1, 8}
	for linkage, want := range map[Linkage]int64{Single: 1, Complete: 2, Average: 3} {
		var pick Pick
		for i, pair := range edges {
			Level{Linkage: linkage, Cap: 8}.Consider(&pick, int64(i+1), linkage.Join(pair[0], pair[1]), 1, weights[i])
		}
		if pick.To != want {
			t.Errorf("%s linkage picks %d, want %d", linkageNames[linkage], pick.To, want)
		}
	}
}

func TestARoundGrantsTheStrongestPicksUnderTheCap(t *testing.T) {
	// On the path 0 -5- 1 -9- 2 -7- 3 -2- 4, the picks of 1, 2 and 3 fill a cluster
	// of three, which leaves out 0 and 4.
	g := graphtest.Weighted(5, [3]int64{0, 1, 5}, [3]int64{1, 2, 9}, [3]int64{2, 3, 7}, [3]int64{3, 4, 2})
	roots, offsets := Level{Cap: 3}.merge(g, 1)
	if !slices.Equal(roots, []int32{0, 1, 1, 1, 4}) || !slices.Equal(offsets, []int64{0, 0, 1, 2, 0}) {
		t.Errorf("got the roots %v and the offsets %v", roots, offsets)
	}
}

func TestSequenceIsAnOrderOfAllVertices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 80)
		n, linkage := int64(g.Vertices()), Linkage(rapid.IntRange(0, 2).Draw(t, "linkage"))
		positions, _ := Sequence(t.Context(), g, FirstLevel(linkage, n, n, 1), 2)
		for i, position := range slices.Sorted(slices.Values(positions)) {
			if position != int64(i) {
				t.Fatalf("the positions are %v", positions)
			}
		}
	})
}

func TestRuns(t *testing.T) {
	runs := NewRuns(12, []int64{9, 3}, 3) // the runs are 0..8 and 9..11
	for _, c := range [][4]int64{{0, 1, 0, 0}, {3, 1, 0, 1}, {8, 1, 0, 2}, {8, 2, 1, 0}, {11, 1, 1, 2}, {12, 0, 1, 2}} {
		if part, slice := runs.Place(c[0], c[1]); int64(part) != c[2] || slice != c[3] {
			t.Errorf("weight %d at %d lies in slice %d of run %d", c[1], c[0], slice, part)
		}
	}
}
