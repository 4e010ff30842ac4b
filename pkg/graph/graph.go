// Package graph holds an undirected graph in flat arrays, and builds one from
// edges as they come.
//
// It is part of Sunder's stable API, with graphio, measure and partition.
package graph

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// MaxVertices is the most vertices that a Graph holds.
const MaxVertices = math.MaxInt32

// A Graph is undirected and has no loops or repeated edges. Its vertices are
// 0..n-1, and each edge is stored as two arcs, one from each end. Nothing in
// Sunder changes a Graph once it is built, so graphs may share arrays.
type Graph struct {
	// Offsets has n+1 entries: the arcs of v are Offsets[v] up to Offsets[v+1].
	Offsets []int64
	// Targets holds the vertex that each arc leads to, in no promised order.
	Targets []int32
	// EdgeWeights holds the weight of each arc, 0 or more. Nil means all 1.
	EdgeWeights []int64
	// Decimals places the point in EdgeWeights: with 2, a weight of 150 is 1.5.
	Decimals int
	// VertexWeights holds a column for each quantity that parts must share
	// evenly, with a weight of 0 or more for each vertex. A nil column means all
	// 1, and no columns mean one nil column.
	VertexWeights [][]int64
	// Packed is nil in every graph that the API takes or returns. Within a command that is
	// short of memory it stands in for Targets and EdgeWeights.
	Packed *packed.Lists
}

// Vertices is the number of vertices.
func (g *Graph) Vertices() int { return max(len(g.Offsets)-1, 0) }

// Edges is the number of edges, which is half the number of arcs.
func (g *Graph) Edges() int64 { return int64(g.ArcCount() / 2) }

// ArcCount is the number of arcs.
func (g *Graph) ArcCount() int {
	if g.Packed != nil {
		return int(g.Offsets[len(g.Offsets)-1])
	}
	return len(g.Targets)
}

// Weighted reports whether the edges have weights of their own.
func (g *Graph) Weighted() bool {
	return g.EdgeWeights != nil || g.Packed != nil && g.Packed.Weighted()
}

// Degree is the number of neighbours of v.
func (g *Graph) Degree(v int32) int { return int(g.Offsets[v+1] - g.Offsets[v]) }

// Neighbours returns the neighbours of v, as a view into the graph.
func (g *Graph) Neighbours(v int32) []int32 {
	targets, _ := g.Arcs(v)
	return targets
}

// Arcs returns the neighbours of v and the weights of the edges to them.
func (g *Graph) Arcs(v int32) ([]int32, Weights) {
	lo, hi := g.Offsets[v], g.Offsets[v+1]
	if g.Packed != nil {
		return g.unpack(v)
	}
	if g.EdgeWeights == nil {
		return g.Targets[lo:hi], nil
	}
	return g.Targets[lo:hi], g.EdgeWeights[lo:hi]
}

// unpack allocates, so hot loops read a packed graph through an arcs.Block.
func (g *Graph) unpack(v int32) (targets []int32, weights Weights) {
	if targets = make([]int32, g.Degree(v)); g.Packed.Weighted() {
		weights = make(Weights, len(targets))
	}
	g.Packed.Decode(v, targets, weights)
	return targets, weights
}

// WeightColumns is the number of weights that each vertex has, at least 1.
func (g *Graph) WeightColumns() int { return max(len(g.VertexWeights), 1) }

// WeightColumn returns one column of vertex weights.
func (g *Graph) WeightColumn(column int) Weights {
	if len(g.VertexWeights) == 0 {
		return nil
	}
	return g.VertexWeights[column]
}

// TotalWeight is the sum of one column of vertex weights.
func (g *Graph) TotalWeight(column int) int64 { return g.WeightColumn(column).Sum(g.Vertices()) }

// TotalEdgeWeight is the sum of the weights of all edges.
func (g *Graph) TotalEdgeWeight() int64 {
	if g.Packed != nil && g.Packed.Weighted() {
		return g.Packed.Weight() / 2
	}
	return Weights(g.EdgeWeights).Sum(g.ArcCount()) / 2
}

// Weights is a list of weights in which nil stands for all 1.
type Weights []int64

// At is the weight at index i.
func (w Weights) At(i int) int64 {
	if w == nil {
		return 1
	}
	return w[i]
}

// Sum adds up the first n weights.
func (w Weights) Sum(n int) int64 {
	if w == nil {
		return int64(n)
	}
	var sum int64
	for _, weight := range w[:n] {
		sum += weight
	}
	return sum
}
