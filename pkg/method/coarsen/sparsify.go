package coarsen

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// sparsify returns g with about that many arcs. It keeps the edges that make up the
// largest share of the edge weight of one of their ends. Coarse levels of a graph
// with little structure lose vertices but no edges, and would each cost as much as the input.
func sparsify(g *graph.Graph, arcs int, seed uint64, threads int) *graph.Graph {
	n := g.Vertices()
	scales := make([]float32, n)
	grain := 1 + 8*parallel.Grain*n/len(g.Targets)
	parallel.For(threads, n, grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			targets, weights := g.Arcs(int32(v))
			scales[v] = 1 / float32(weights.Sum(len(targets))+1)
		}
	})
	salt := uint32(seed) | 1
	worth := func(u, v int32, weight int64) float32 { // the same from both ends, with ties broken by lot
		draw := (uint32(u+v)*0x9e3779b1 ^ uint32(u^v)) * salt * 0x85ebca6b
		return float32(weight) * max(scales[u], scales[v]) * float32(1<<12+draw>>21)
	}
	sample := make([]float32, 4096)
	for i := range sample {
		arc := int64(random.Below(random.Hash(seed, i), len(g.Targets)))
		after, _ := slices.BinarySearch(g.Offsets, arc+1)
		sample[i] = worth(int32(after-1), g.Targets[arc], g.EdgeWeights[arc])
	}
	slices.Sort(sample)
	least := sample[len(sample)-1-len(sample)*arcs/len(g.Targets)]

	sparse := *g
	sparse.Offsets = make([]int64, n+1)
	runs := make([]run, parallel.Chunks(n, grain))
	parallel.For(threads, n, grain, func(_, lo, hi int) {
		var r run
		for v := int32(lo); v < int32(hi); v++ {
			targets, weights := g.Arcs(v)
			for i, u := range targets {
				if worth(u, v, weights[i]) >= least {
					r.targets, r.weights = append(r.targets, u), append(r.weights, weights[i])
					sparse.Offsets[v]++
				}
			}
		}
		runs[lo/grain] = r
	})
	kept := parallel.PrefixSum(sparse.Offsets)
	sparse.Targets, sparse.EdgeWeights = make([]int32, 0, kept), make([]int64, 0, kept)
	appendRuns(&sparse, runs, threads)
	return &sparse
}
