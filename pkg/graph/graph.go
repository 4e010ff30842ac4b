// Package graph holds an undirected graph in flat arrays, and builds one from
// edges as they come.
//
// It is part of Sunder's stable API, with graphio, measure and partition.
package graph

import "math"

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
}

// Vertices is the number of vertices.
func (g *Graph) Vertices() int { return max(len(g.Offsets)-1, 0) }

// Edges is the number of edges, which is half the number of arcs.
func (g *Graph) Edges() int64 { return int64(len(g.Targets) / 2) }

// Degree is the number of neighbours of v.
func (g *Graph) Degree(v int32) int { return int(g.Offsets[v+1] - g.Offsets[v]) }

// Neighbours returns the neighbours of v, as a view into the graph.
func (g *Graph) Neighbours(v int32) []int32 { return g.Targets[g.Offsets[v]:g.Offsets[v+1]] }

// Arcs returns the neighbours of v and the weights of the edges to them.
func (g *Graph) Arcs(v int32) ([]int32, Weights) {
	lo, hi := g.Offsets[v], g.Offsets[v+1]
	if g.EdgeWeights == nil {
		return g.Targets[lo:hi], nil
	}
	return g.Targets[lo:hi], g.EdgeWeights[lo:hi]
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
func (g *Graph) TotalEdgeWeight() int64 { return Weights(g.EdgeWeights).Sum(len(g.Targets)) / 2 }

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
