package coarsen

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
)

const degreeClasses = 33

func degreeClass(g *graph.Graph, v int32) int { return bits.Len(uint(g.Degree(v))) }

// visitingOrder lists those of the vertices that have edges, low degrees first, so that
// hubs choose among clusters and not among single leaves. Each window of the list
// is dealt at random into batches: neighbours seldom choose at once, and yet the
// window stays in cache. Hubs may be left out: among so many equal edges no cluster stands out.
func visitingOrder(g *graph.Graph, vertices []int32, batch int, withHubs bool, rules Rules) []int32 {
	const grain = 8 * parallel.Grain
	starts := make([][degreeClasses]int, parallel.Chunks(len(vertices), grain))
	parallel.For(rules.Threads, len(vertices), grain, func(_, lo, hi int) {
		var counts [degreeClasses]int
		for _, v := range vertices[lo:hi] {
			counts[degreeClass(g, v)]++
		}
		starts[lo/grain] = counts
	})
	const firstHubClass = 10 // 512 neighbours
	isolated, firstHub, sum := 0, 0, 0
	for class := range degreeClasses {
		for chunk := range starts {
			starts[chunk][class], sum = sum, sum+starts[chunk][class]
		}
		if class == 0 {
			isolated = sum
		}
		if class < firstHubClass || withHubs {
			firstHub = sum
		}
	}
	order := pages.Dirty[int32](len(vertices))
	parallel.For(rules.Threads, len(vertices), grain, func(_, lo, hi int) {
		next := starts[lo/grain]
		for _, v := range vertices[lo:hi] {
			class := degreeClass(g, v)
			order[next[class]] = v
			next[class]++
		}
	})
	order = order[isolated:firstHub]
	windows := make([][]int32, max(rules.Threads, 1))
	parallel.For(rules.Threads, len(order), batch*batchesPerWindow, func(worker, lo, hi int) {
		windows[worker] = append(windows[worker][:0], order[lo:hi]...)
		deal(order[lo:hi], windows[worker], rules.Seed)
	})
	return order
}

// deal sorts the vertices of a window by the batch that each draws.
func deal(sorted, window []int32, seed uint64) {
	batchOf := func(v int32) uint64 { return random.Hash(seed, v) % batchesPerWindow }
	var next [batchesPerWindow]int
	for _, v := range window {
		next[batchOf(v)]++
	}
	parallel.PrefixSum(next[:])
	for _, v := range window {
		batch := batchOf(v)
		sorted[next[batch]] = v
		next[batch]++
	}
}
