package coarsen

import (
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
)

// A run holds the arcs of some consecutive coarse vertices.
type run struct {
	targets []int32
	weights []int64
	offset  int
}

// A merger joins the arcs of a cluster's members, on one thread. It finds an arc's place
// through a hash table that is never emptied: places count on from cluster to cluster,
// so an entry below the cluster's first place is free.
type merger struct {
	places []int
	passed int // the last place of the clusters so far
	// The members' arcs that leave the cluster, with their clusters for targets.
	leaving run
	prefetcher
}

// fetch finds the arcs that leave a cluster. A loop that only fetches lets its cache misses overlap.
func (m *merger) fetch(g *graph.Graph, members, clusterOf []int32, cluster int32) (targets []int32, weights graph.Weights) {
	targets, weights = m.leaving.targets, m.leaving.weights
	count := 0
	for _, v := range members {
		neighbours, own := g.Arcs(v)
		if room := count + len(neighbours); room > len(targets) {
			room += room / 2
			targets, weights = slices.Grow(targets[:count], room-count)[:room], slices.Grow(weights[:count], room-count)[:room]
			m.leaving = run{targets: targets, weights: weights}
		}
		for i, u := range neighbours {
			other := clusterOf[u]
			targets[count], weights[count] = other, own.At(i)
			count += int(uint32(-(other ^ cluster)) >> 31)
		}
	}
	return targets[:count], weights[:count]
}

// merge leaves one arc for each target at the front, in the order that they are met, and
// counts those. join, if not nil, takes the place of the sum of two weights.
func (m *merger) merge(targets []int32, weights []int64, clusters int, join func(a, b int64) int64) (count int) {
	// Collisions cost a mispredicted branch, so small tables are kept nearly empty.
	width := bits.Len(uint(max(1<<11, 2*min(len(targets), clusters)) - 1))
	if len(m.places) < 1<<width {
		m.places = make([]int, 1<<width)
	}
	places, first := m.places[:1<<width], m.passed+1
	for i, target := range targets {
		weight := weights[i]
		targets[count], weights[count] = target, 0 // where a free entry leads
		slot := int(uint32(target) * 0x9e3779b1 >> ((32 - width) & 31))
		at := int(min(uint(places[slot]-first), uint(count)))
		for targets[at] != target {
			slot = (slot + 1) & (len(places) - 1)
			at = int(min(uint(places[slot]-first), uint(count)))
		}
		if places[slot] = first + at; join != nil && at < count {
			weights[at] = join(weights[at], weight)
		} else {
			weights[at] += weight
		}
		count = max(count, at+1)
	}
	m.passed += count
	return count
}
