package graph

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
)

// FromAdjacency makes a graph of arrays laid out like a Graph's, in which each
// edge should be listed from both ends. Weights may be nil. It takes the arrays
// over, and copies them only to repair loops, repeats or edges that are one-way
// or weigh differently from their two ends. Neighbours come out in rising order.
func FromAdjacency(offsets []int64, targets []int32, weights []int64, threads int) (*Graph, Repairs, error) {
	if len(offsets) == 0 || len(offsets)-1 > MaxVertices || offsets[0] != 0 || offsets[len(offsets)-1] != int64(len(targets)) ||
		!slices.IsSorted(offsets) || weights != nil && len(weights) != len(targets) {
		return nil, Repairs{}, fault.New("the adjacency arrays do not fit together; let the offsets rise from 0 to the number of targets, with one weight for each or none")
	}
	if _, err := addWeights(0, weights); err != nil {
		return nil, Repairs{}, err
	}
	threads = parallel.Threads(threads)
	g := &Graph{Offsets: offsets, Targets: targets, EdgeWeights: weights}
	if g.sortAndVerify(threads) {
		return g, Repairs{}, nil
	}
	if err := memory.Check(int64(16*len(targets)+16*len(weights)+24*len(offsets)), "repairing the graph"); err != nil {
		return nil, Repairs{}, err
	}
	list := EdgeList{Ends: make([]int32, 0, 2*len(targets)), Weights: weights}
	for v := range int32(g.Vertices()) {
		for _, u := range g.Neighbours(v) {
			list.Ends = append(list.Ends, v, u)
		}
	}
	return build(g.Vertices(), threads, true, []EdgeList{list})
}

// sortAndVerify sorts each vertex's arcs, and reports whether g needs no repair.
// To look each arc up at its other end would miss the cache. So an arc adds a
// hash of its edge at the lower end and takes it away at the higher: the sum is
// 0 if all arcs pair up, and otherwise with a chance of 2^-64.
func (g *Graph) sortAndVerify(threads int) bool {
	vertices, seed := g.Vertices(), rand.Uint64()
	var flawed atomic.Bool
	sum := parallel.Sum(threads, vertices, parallel.Grain, func(_, lo, hi int) (sum int64) {
		var sorter sorter
		for v := int32(lo); v < int32(hi); v++ {
			targets, weights := g.Arcs(v)
			sorter.sort(targets, weights)
			previous := int32(-1)
			for i, u := range targets {
				if u <= previous || u == v || int(u) >= vertices {
					flawed.Store(true)
				}
				hash := random.Hash(seed, uint64(min(u, v))<<32|uint64(max(u, v)))
				if weights != nil {
					hash = random.Hash(hash, weights[i])
				}
				sum += int64(hash) * int64((u-v)>>31|1)
				previous = u
			}
		}
		return sum
	})
	return sum == 0 && !flawed.Load()
}
