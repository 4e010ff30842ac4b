package hyper_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

func hypergraph(nets int, nodes ...[]int32) *hyper.Hypergraph {
	lists := hyper.Lists{Offsets: []int64{0}}
	for _, node := range nodes {
		lists.Items = append(lists.Items, node...)
		lists.Offsets = append(lists.Offsets, int64(len(lists.Items)))
	}
	return hyper.New(lists, nets)
}

func TestStreamFollowsTheScore(t *testing.T) {
	h := hypergraph(7, []int32{0, 1, 2}, []int32{3, 4}, []int32{0, 1, 5}, []int32{2, 6})
	// The third node scores 2 - sqrt(6) in part 0 and 0 - sqrt(5) in part 1. The fourth
	// scores 1 - sqrt(8) = -1.83 and 0 - sqrt(4), so it goes to part 0 if there is room.
	for limit, want := range map[int64][]int32{8: {0, 1, 0, 0}, 7: {0, 1, 0, 1}} {
		p := hyper.NewPlacement(h, 2, limit, nil)
		if p.Stream(t.Context(), nil); !slices.Equal(p.Parts, want) {
			t.Errorf("with a limit of %d got %v, want %v", limit, p.Parts, want)
		}
	}
}

func TestHeavyNodesAreStreamedFirst(t *testing.T) {
	p := hyper.NewPlacement(hypergraph(6, []int32{0}, []int32{1}, []int32{2}, []int32{3, 4, 5}), 2, 3, nil)
	if p.Stream(t.Context(), nil); !slices.Equal(p.Parts, []int32{1, 1, 1, 0}) {
		t.Errorf("got %v", p.Parts)
	}
}

func TestSmoothCurve(t *testing.T) {
	if got := hyper.Smooth(0.5)[:4]; !slices.Equal(got, []int64{0, 512, 768, 896}) {
		t.Errorf("got %v", got)
	}
	if got := hyper.Exact[:3]; !slices.Equal(got, []int64{0, hyper.Unit, hyper.Unit}) {
		t.Errorf("got %v", got)
	}
}

func TestImproveSwapsBetweenFullParts(t *testing.T) {
	// Two groups of 12 nodes share a net each, and one node of each is with the other group.
	var nodes [][]int32
	var parts []int32
	for v := range int32(24) {
		nodes, parts = append(nodes, []int32{v / 12}), append(parts, v/12)
	}
	parts[0], parts[23] = 1, 0
	p := hyper.NewPlacement(hypergraph(2, nodes...), 2, 12, parts)
	if hyper.NewRefiner(p, 1).Improve(t.Context(), 0.5); p.Mirrors() != 0 || slices.Max(p.Loads) != 12 {
		t.Errorf("got %v", p.Parts)
	}
}

func TestExactSweepsKeepTrueCountsAndAddNoMirror(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const nets, k = 12, 4
		nodes := rapid.SliceOfN(rapid.SliceOfNDistinct(rapid.Int32Range(0, nets-1), 1, 5, rapid.ID), 1, 30).Draw(t, "nodes")
		parts := rapid.SliceOfN(rapid.Int32Range(0, k-1), len(nodes), len(nodes)).Draw(t, "parts")
		p := hyper.NewPlacement(hypergraph(nets, nodes...), k, 0, parts)
		before, limit := p.Mirrors(), slices.Max(p.Loads)
		hyper.NewRefiner(p, 2).Sweep(t.Context(), hyper.Exact, limit)

		copies, used, loads := map[[2]int32]bool{}, map[int32]bool{}, make([]int64, k)
		for v, node := range nodes {
			for _, net := range node {
				copies[[2]int32{net, p.Parts[v]}], used[net] = true, true
				loads[p.Parts[v]]++
			}
		}
		if mirrors := int64(len(copies) - len(used)); mirrors != p.Mirrors() || mirrors > before {
			t.Errorf("counted %d mirrors, and the placement %d; there were %d", mirrors, p.Mirrors(), before)
		}
		if !slices.Equal(loads, p.Loads) || slices.Max(loads) > limit {
			t.Errorf("counted the loads %v, and the placement %v; the limit is %d", loads, p.Loads, limit)
		}
	})
}

// Three nets reach over hundreds of parts, and so are read by samples and searches.
func TestWideNetsCountInFullTowardsEachCandidate(t *testing.T) {
	const k, n = 700, 1500
	draws, nodes, parts := random.New(1), make([][]int32, n), make([]int32, n)
	for v := range nodes {
		nodes[v], parts[v] = []int32{0, 1 + int32(v%2), 3 + int32(v/5)}[v%3:], int32(draws.Below(k))
	}
	p, sums := hyper.NewPlacement(hypergraph(3+n/5, nodes...), k, n, parts), hyper.NewAffinities(k)
	for step := range 3000 {
		v := int32(draws.Below(n))
		p.Move(v, int32(draws.Below(k>>(step/1000)))) // the nets narrow again
		if step%10 > 0 {
			continue
		}
		want := make([]int64, k)
		for _, net := range nodes[v] {
			has := make([]int64, k)
			for u, nets := range nodes {
				if u != int(v) && slices.Contains(nets, net) {
					has[p.Parts[u]] = hyper.Unit
				}
			}
			for part := range want {
				want[part] += has[part]
			}
		}
		if sums.Sum(p, v, hyper.Exact); len(sums.Parts) > 200 {
			t.Fatalf("node %d has %d candidates", v, len(sums.Parts))
		}
		for _, part := range append([]int32{p.Parts[v], p.Lightest()}, sums.Parts...) {
			if sums.Towards[part] != want[part] {
				t.Fatalf("node %d has an affinity of %d to part %d, want %d", v, sums.Towards[part], part, want[part])
			}
		}
	}
}
