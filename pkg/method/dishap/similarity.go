package dishap

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// SketchSize bounds the work for one edge. Up to this degree similarity is exact.
const SketchSize = 32

// A Sketch stands for a vertex's neighbours.
type Sketch struct {
	Degree int64
	// Marks holds the SketchSize lowest marks of the neighbours, rising.
	Marks []uint32
}

// Mark is a vertex's place in the random order by which sketches sample.
func Mark(seed uint64, vertex int64) uint32 { return uint32(random.Hash(seed, vertex)) }

// Add counts in a neighbour by its mark.
func (s *Sketch) Add(mark uint32) {
	s.Degree++
	if len(s.Marks) < SketchSize {
		s.Marks = append(s.Marks, mark)
	} else if mark >= s.Marks[SketchSize-1] {
		return
	}
	at := len(s.Marks) - 1
	for ; at > 0 && s.Marks[at-1] > mark; at-- {
		s.Marks[at] = s.Marks[at-1]
	}
	s.Marks[at] = mark
}

// threshold is the mark up to which the sketch misses no neighbour.
func (s Sketch) threshold() uint32 {
	if s.Degree > int64(len(s.Marks)) {
		return s.Marks[len(s.Marks)-1]
	}
	return math.MaxUint32
}

// jaccard is the share that two adjacent vertices have in common of all that are
// in or next to either. Counting the two themselves ranks the edges that lie on
// no triangle, low degrees first.
func jaccard(a, b Sketch) float64 {
	var shared, i, j int
	for i < len(a.Marks) && j < len(b.Marks) {
		// Both are 1 where the marks are equal. Written so, the merge has no branch.
		difference := int64(a.Marks[i]) - int64(b.Marks[j])
		aBehind, bBehind := int(uint64(difference-1)>>63), int(uint64(-difference-1)>>63)
		shared, i, j = shared+aBehind&bBehind, i+aBehind, j+bBehind
	}
	common := float64(shared)
	if threshold := min(a.threshold(), b.threshold()); threshold < math.MaxUint32 {
		// The marks up to the horizon are an even sample of both sets.
		common *= float64(a.Degree+b.Degree) / float64(a.marksUpTo(threshold)+b.marksUpTo(threshold))
		common = min(common, float64(min(a.Degree, b.Degree)-1))
	}
	return (common + 2) / (float64(a.Degree+b.Degree) - common)
}

func (s Sketch) marksUpTo(threshold uint32) int {
	count, found := slices.BinarySearch(s.Marks, threshold)
	if found {
		count++
	}
	return count
}

// similarityUnit is the similarity of twins joined by an edge of the mean weight.
// The sum over 2^38 edges fits 63 bits.
const similarityUnit = 1 << 24

// Similarity rates the edge between two vertices: their Jaccard index times the
// edge's weight over the mean weight. It is the same from both ends.
func Similarity(a, b Sketch, weight int64, meanWeight float64) int64 {
	if weight == 0 {
		return 0
	}
	return int64(math.Ceil(jaccard(a, b) * (float64(weight) / meanWeight) * similarityUnit))
}

// similarities returns g with each edge weighed by its similarity, and only the
// first column of vertex weights.
func similarities(ctx context.Context, g *graph.Graph, seed uint64, threads int) (*graph.Graph, error) {
	n := g.Vertices()
	starts := pages.Make[int64](n + 1)
	for v := range int32(n) {
		starts[v] = int64(min(g.Degree(v), SketchSize))
	}
	marks := pages.Make[uint32](int(parallel.PrefixSum(starts)))
	sketchOf := func(v int32) Sketch { return Sketch{int64(g.Degree(v)), marks[starts[v]:starts[v+1]]} }
	parallel.For(threads, n, parallel.Grain, func(_, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			sketch := Sketch{Marks: sketchOf(v).Marks[:0]}
			for _, u := range g.Neighbours(v) {
				sketch.Add(Mark(seed, int64(u)))
			}
		}
	})
	rated := &graph.Graph{Offsets: g.Offsets, Targets: g.Targets, EdgeWeights: pages.Make[int64](len(g.Targets)), VertexWeights: [][]int64{g.WeightColumn(0)}}
	meanWeight := float64(g.TotalEdgeWeight()) / float64(g.Edges())
	parallel.For(threads, n, parallel.Grain/16, func(_, lo, hi int) {
		if ctx.Err() != nil {
			return
		}
		for v := int32(lo); v < int32(hi); v++ {
			targets, weights := g.Arcs(v)
			for i, u := range targets {
				rated.EdgeWeights[g.Offsets[v]+int64(i)] = Similarity(sketchOf(v), sketchOf(u), weights.At(i), meanWeight)
			}
		}
	})
	return rated, ctx.Err()
}
