package coarsen

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// A sieve thins a coarse graph while it is built. It keeps the edges that make up the
// largest share of the edge weight of one of their ends. Coarse levels of a graph
// with little structure lose vertices but no edges, and would each cost as much as the input.
type sieve struct {
	scales []float32 // by cluster: 1 over the edge weight of its members
	salt   uint32
	least  float32
}

// newSieve returns a sieve that keeps about that share of the arcs in a sample of the clusters.
func (c *contraction) newSieve(sample *arcSample, share float64, seed uint64) *sieve {
	s := &sieve{scales: pages.Dirty[float32](c.coarse.Vertices()), salt: uint32(seed) | 1}
	strengths := strengthsOf(c.fine, c.threads)
	parallel.For(c.threads, len(s.scales), parallel.Grain, func(_, lo, hi int) {
		for cluster := lo; cluster < hi; cluster++ {
			total := int64(1)
			for _, v := range c.membersOf(cluster, cluster+1) {
				total += strengths[v+1] - strengths[v]
			}
			s.scales[cluster] = 1 / float32(total)
		}
	})
	const mostRanked = 4096
	var worths []float32
	for i := 0; i < len(sample.sources); i += 1 + len(sample.sources)/mostRanked {
		u, v := sample.sources[i], sample.Targets[i]
		worths = append(worths, s.worth(u, v, sample.Weights[i], max(s.scales[u], s.scales[v])))
	}
	slices.Sort(worths)
	s.least = worths[len(worths)-1-int(share*float64(len(worths)-1))]
	return s
}

// strengthsOf returns for each vertex the weight of the arcs before its own, and the weight of all.
func strengthsOf(g *graph.Graph, threads int) []int64 {
	if !g.Weighted() {
		return g.Offsets
	}
	sums, blocks := pages.Make[int64](len(g.Offsets)), make([]arcs.Block, max(threads, 1))
	parallel.For(threads, g.Vertices(), parallel.Grain, func(worker, lo, hi int) {
		for v := lo; v < hi; v++ {
			targets, weights := blocks[worker].Arcs(g, int32(v))
			sums[v] = weights.Sum(len(targets))
		}
	})
	parallel.LongPrefixSum(threads, sums)
	return sums
}

// worth is the same from both ends, with ties broken by lot. scale is the larger of the ends'.
func (s *sieve) worth(u, v int32, weight int64, scale float32) float32 {
	draw := (uint32(u+v)*0x9e3779b1 ^ uint32(u^v)) * s.salt * 0x85ebca6b
	return float32(weight) * scale * float32(int32(1<<12+draw>>21))
}

// thin moves the arcs that stay to the front, counts them, and lowers the degrees of
// the clusters from first on. scales are those of the targets.
func (s *sieve) thin(first int32, degrees []int64, targets []int32, weights []int64, scales []float32) (kept int) {
	arc := 0
	for i, degree := range degrees {
		cluster, before := first+int32(i), kept
		own := math.Float32bits(s.scales[cluster])
		for end := arc + int(degree); arc < end; arc++ {
			target, weight := targets[arc], weights[arc]
			targets[kept], weights[kept] = target, weight
			// Positive floats compare as their bits do, which takes no branch.
			worth := s.worth(cluster, target, weight, math.Float32frombits(max(own, math.Float32bits(scales[arc]))))
			kept += int((math.Float32bits(s.least) - 1 - math.Float32bits(worth)) >> 31)
		}
		degrees[i] = int64(kept - before)
	}
	return kept
}
