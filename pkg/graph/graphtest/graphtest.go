// Package graphtest builds small graphs by name, and random ones, for tests.
//
// It serves Sunder's own tests and is not a stable API.
package graphtest

import (
	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// Edges builds an unweighted graph from pairs of ends.
func Edges(vertices int, ends ...int32) *graph.Graph {
	return build(vertices, graph.EdgeList{Ends: ends})
}

// Weighted builds a graph from triples: two ends and a weight.
func Weighted(vertices int, edges ...[3]int64) *graph.Graph {
	list := graph.EdgeList{Weights: []int64{}}
	for _, edge := range edges {
		list.Ends = append(list.Ends, int32(edge[0]), int32(edge[1]))
		list.Weights = append(list.Weights, edge[2])
	}
	return build(vertices, list)
}

// Path is 0 - 1 - ... - (n-1).
func Path(n int) *graph.Graph { return Grid(1, n) }

// Star joins vertex 0 to each of the vertices 1..leaves.
func Star(leaves int) *graph.Graph {
	var ends []int32
	for leaf := range int32(leaves) {
		ends = append(ends, 0, leaf+1)
	}
	return Edges(leaves+1, ends...)
}

// Grid numbers its vertices row by row.
func Grid(rows, columns int) *graph.Graph {
	var ends []int32
	for v := range rows * columns {
		if v%columns > 0 {
			ends = append(ends, int32(v-1), int32(v))
		}
		if v >= columns {
			ends = append(ends, int32(v-columns), int32(v))
		}
	}
	return Edges(rows*columns, ends...)
}

// Cliques is a chain of count cliques of size vertices, with one edge from the
// last vertex of each to the first of the next.
func Cliques(count, size int) *graph.Graph {
	var ends []int32
	for v := 1; v < count*size; v++ {
		for u := min(v-v%size, v-1); u < v; u++ {
			ends = append(ends, int32(u), int32(v))
		}
	}
	return Edges(count*size, ends...)
}

// Draw makes a graph of 1 to most vertices, often with hubs, isolated vertices
// and edge weights, 0 among them.
func Draw(t *rapid.T, most int) *graph.Graph {
	n := rapid.IntRange(1, most).Draw(t, "vertices")
	edges := rapid.IntRange(0, 4*n).Draw(t, "edges")
	list := graph.EdgeList{Ends: rapid.SliceOfN(rapid.Int32Range(0, int32(n-1)), 2*edges, 2*edges).Draw(t, "ends")}
	if edges > 0 && rapid.Bool().Draw(t, "weighted") {
		list.Weights = rapid.SliceOfN(rapid.Int64Range(0, 20), edges, edges).Draw(t, "weights")
	}
	return build(n, list)
}

func build(vertices int, list graph.EdgeList) *graph.Graph {
	g, _, err := graph.Build(vertices, 1, list)
	if err != nil {
		panic(err) // a mistake in the test itself
	}
	return g
}

// Packed returns g as a command that is short of memory would hold it.
func Packed(g *graph.Graph) *graph.Graph {
	held := *g
	held.Targets, held.EdgeWeights, held.Packed = nil, nil, packed.NewLists(g.Vertices(), g.Weighted())
	var e packed.Encoder
	for v := range int32(g.Vertices()) {
		targets, weights := g.Arcs(v)
		e.Add(v, targets, weights)
	}
	e.Store(held.Packed, 0)
	return &held
}
