package blp

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

func TestVerticesApplyForTheirBestPart(t *testing.T) {
	// The centre of a star is alone in part 0, with one leaf in part 1 and two in part 2.
	got, cut := apply(method.Even(graphtest.Star(3), 3, 0), []int32{0, 1, 2, 2}, 1, 1)
	want := []application{{0, 0, 2, 2, 1}, {1, 1, 0, 1, 1}, {2, 2, 0, 1, 1}, {3, 2, 0, 1, 1}}
	if !slices.Equal(got, want) || cut != 3 {
		t.Errorf("got %v and a cut of %d, want %v and 3", got, cut, want)
	}
}

func TestACycleBeatsASwap(t *testing.T) {
	// No size may change. Swapping vertices 0 and 1 gains 5 + 4, and sending 0, 2 and
	// 3 round the three parts gains 5 + 3 + 2.
	applications := []application{{0, 0, 1, 5, 1}, {1, 1, 0, 4, 1}, {2, 1, 2, 3, 1}, {3, 2, 0, 2, 1}}
	sizes := []int64{4, 4, 4}
	got, _ := grant(t.Context(), applications, sizes, sizes, sizes)
	if want := []application{applications[0], applications[2], applications[3]}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGrantMatchesAnExhaustiveSearch(t *testing.T) {
	const k = 4
	rapid.Check(t, func(t *rapid.T) {
		applications := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) application {
			from := rapid.Int32Range(0, k-1).Draw(t, "from")
			return application{from: from, to: (from + rapid.Int32Range(1, k-1).Draw(t, "step")) % k, gain: rapid.Int64Range(1, 6).Draw(t, "gain"), weight: 1}
		}), 0, 10).Draw(t, "applications")
		slices.SortFunc(applications, func(a, b application) int { return cmp.Or(int(a.from-b.from), int(a.to-b.to), int(b.gain-a.gain)) })
		loads, least := make([]int64, k), rapid.SliceOfN(rapid.Int64Range(-2, 0), k, k).Draw(t, "least")
		most := rapid.SliceOfN(rapid.Int64Range(0, 2), k, k).Draw(t, "most")
		worth := func(granted []application, mask int) (gain int64) {
			var after [k]int64
			for i, a := range granted {
				if mask>>i&1 == 1 {
					after[a.from]--
					after[a.to]++
					gain += a.gain
				}
			}
			for part, load := range after {
				if load < least[part] || load > most[part] {
					return -1
				}
			}
			return gain
		}
		var best int64
		for mask := range 1 << len(applications) {
			best = max(best, worth(applications, mask))
		}
		if granted, _ := grant(t.Context(), applications, loads, least, most); worth(granted, -1) != best {
			t.Fatalf("%v gain %d, and the best choice %d", granted, worth(granted, -1), best)
		}
	})
}

func TestSettlesOnABipartiteGraph(t *testing.T) {
	g := graphtest.Path(2000)
	parts, _ := Partition(t.Context(), method.Even(g, 2, 0.03))
	if cut := tally.Of(g, parts, 2, 1).TotalCut(); cut > 600 {
		t.Errorf("the cut is %d; random parts cut about 1000", cut)
	}
}

// Two vertices ask for the one free place, and the later one gains more.
func TestTheHigherGainIsGrantedFirst(t *testing.T) {
	p := method.Even(graphtest.Weighted(3, [3]int64{0, 2, 1}, [3]int64{1, 2, 5}), 2, 0)
	if applications, _ := apply(p, []int32{0, 0, 1}, 1, 1); applications[0].vertex != 1 || applications[1].vertex != 0 {
		t.Errorf("got %+v", applications)
	}
}

// When all move at once, the ends of a lone edge trade places for ever.
func TestTheEndsOfLoneEdgesComeTogether(t *testing.T) {
	const edges = 400
	parts, err := Partition(t.Context(), method.Even(graphtest.Edges(2*edges, coarsen.Singletons(2*edges)...), 2, 0.03))
	cut := 0
	for v := 0; v < len(parts); v += 2 {
		cut += int(parts[v] ^ parts[v+1])
	}
	if err != nil || cut > edges/20 {
		t.Errorf("%d of %d edges are cut; %v", cut, edges, err)
	}
}
