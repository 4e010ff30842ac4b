package graph

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// FromAdjacency makes a graph of arrays laid out like a Graph's, in which each
// edge should be listed from both ends. Weights may be nil. It takes the arrays
// over, and copies them only to repair loops, repeats or edges that are one-way
// or weigh differently from their two ends. Neighbours come out in rising order.
func FromAdjacency(offsets []int64, targets []int32, weights []int64, threads int) (*Graph, Repairs, error) {
	threads = parallel.Threads(threads)
	if len(offsets) == 0 || len(offsets)-1 > MaxVertices || offsets[0] != 0 || offsets[len(offsets)-1] != int64(len(targets)) ||
		!rises(offsets, threads) || weights != nil && len(weights) != len(targets) {
		return nil, Repairs{}, fault.New("the adjacency arrays do not fit together; let the offsets rise from 0 to the number of targets, with one weight for each or none")
	}
	if _, err := addWeights(0, weights); err != nil {
		return nil, Repairs{}, err
	}
	g := &Graph{Offsets: offsets, Targets: targets, EdgeWeights: weights}
	if g.sortAndVerify(threads) {
		return g, Repairs{}, nil
	}
	if err := memory.Check(int64(16*len(targets)+16*len(weights)+24*len(offsets)), "repairing the graph"); err != nil {
		return nil, Repairs{}, err
	}
	ends := make([]int32, 0, 2*len(targets))
	for v := range int32(g.Vertices()) {
		for _, u := range g.Neighbours(v) {
			ends = append(ends, v, u)
		}
	}
	return BuildFrom(context.Background(), []packed.Edges{packed.EdgesOf(ends, weights)}, g.Vertices(), threads, true, false)
}

// sortAndVerify sorts each vertex's arcs, and reports whether g needs no repair.
// To look each arc up at its other end would miss the cache. So it tests, after Freivalds, that
// x'Ay = y'Ax for the adjacency matrix A and two random vectors. That holds if all arcs pair
// up, and otherwise with a chance below one in a billion.
func (g *Graph) sortAndVerify(threads int) bool {
	vertices, seed := g.Vertices(), rand.Uint64()
	var flawed atomic.Bool
	sum := parallel.Sum(threads, vertices, parallel.Grain, func(_, lo, hi int) (sum int64) {
		var sorter sorter
		for v := int32(lo); v < int32(hi); v++ {
			targets, weights := g.Arcs(v)
			own, sound := hashArcs(v, targets, weights, vertices, seed)
			if !sound {
				sorter.sort(targets, weights)
				if own, sound = hashArcs(v, targets, weights, vertices, seed); !sound {
					flawed.Store(true)
				}
			}
			sum += own
		}
		return sum
	})
	return sum == 0 && !flawed.Load()
}

// hashArcs is the share of v in x'Ay - y'Ax, if its targets rise and lie among the other vertices.
// A vertex's x and y are the halves of its hash.
func hashArcs(v int32, targets []int32, weights Weights, vertices int, seed uint64) (sum int64, sound bool) {
	previous := int32(-1)
	var xs, ys uint64
	for i, u := range targets {
		if u <= previous || u == v {
			return 0, false
		}
		x, y := halves(random.Mix(seed + uint64(u)))
		if weights != nil {
			entry := random.Hash(seed, weights[i]) | 1
			x, y = x*entry, y*entry
		}
		xs, ys, previous = xs+x, ys+y, u
	}
	x, y := halves(random.Mix(seed + uint64(v)))
	return int64(x*ys - y*xs), int(previous) < vertices
}

func halves(hash uint64) (high, low uint64) { return hash >> 32, uint64(uint32(hash)) }

// rises reports whether no offset is below the one before it.
func rises(offsets []int64, threads int) bool {
	return parallel.Sum(threads, len(offsets)-1, 16*parallel.Grain, func(_, lo, hi int) int64 {
		return int64(oneIf(!slices.IsSorted(offsets[lo : hi+1])))
	}) == 0
}
