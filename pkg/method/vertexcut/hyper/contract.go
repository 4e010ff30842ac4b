package hyper

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/random"
)

// Contract merges the nodes of each cluster, and keeps that share of the nets. If it
// keeps all, a placement of the result has the mirrors of its projection. pins lists
// the pins of each net of h, and the second result those of the first. Every net of the
// result has two pins or more, and hardly two have the same.
func Contract(h *Hypergraph, pins Lists, clusterOf []int32, clusters int, keep float64) (*Hypergraph, Lists) {
	coarse := &Hypergraph{Weights: make([]int64, clusters)}
	for v, cluster := range clusterOf {
		coarse.Weights[cluster] += h.Weights[v]
	}
	merged := Lists{Offsets: []int64{0}, Items: pages.Make[int32](len(pins.Items))[:0]}
	lastNet := slices.Repeat([]int32{-1}, clusters) // by cluster: the last net that had it as a pin
	duplicates := make([]int32, 2*pins.Len())       // by fingerprint: a coarse net, plus 1
	for net := range int32(pins.Len()) {
		if random.Fraction(random.Hash(uint64(clusters), net)) >= keep {
			continue
		}
		start, fingerprint := len(merged.Items), uint64(0)
		for _, v := range pins.Of(net) {
			if cluster := clusterOf[v]; lastNet[cluster] != net {
				lastNet[cluster] = net
				merged.Items = append(merged.Items, cluster)
				fingerprint += random.Hash(0, cluster)
			}
		}
		// A twin that a collision hides costs only time, so the table does not probe.
		size, entry := int32(len(merged.Items)-start), &duplicates[random.Below(fingerprint, len(duplicates))]
		isForeign := func(cluster int32) bool { return lastNet[cluster] != net }
		switch duplicate := *entry - 1; {
		case size < 2:
			merged.Items = merged.Items[:start]
		case duplicate >= 0 && coarse.Sizes[duplicate] == size && !slices.ContainsFunc(merged.Of(duplicate), isForeign):
			coarse.Costs[duplicate] += h.Cost(net)
			merged.Items = merged.Items[:start]
		default:
			coarse.Sizes, coarse.Costs = append(coarse.Sizes, size), append(coarse.Costs, h.Cost(net))
			merged.Offsets = append(merged.Offsets, int64(len(merged.Items)))
			*entry = int32(merged.Len())
		}
	}
	coarse.Nets = merged.Transposed(clusters)
	return coarse, merged
}
