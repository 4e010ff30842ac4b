// Package generate makes seeded graphs of any size in constant memory. Each
// vertex works out its own edges from hashes, so nothing is remembered and
// threads need not agree on anything.
//
// It serves Sunder's own binaries and is not a stable API.
package generate

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// These limits keep every count of edge ends within 63 bits.
const (
	maxVertices = 1 << 40
	maxDegree   = 1 << 16
)

// A Model is one generated graph. Its vertices are 0..Vertices()-1, each has an
// edge, and no edge is a loop.
type Model struct {
	vertices int
	degree   int // about twice the edges that one vertex adds
	// add appends the ends of the edges that vertex v contributes.
	add func(ends []int, v int) []int
}

// Vertices is the number of vertices.
func (m Model) Vertices() int { return m.vertices }

// Ends is about twice the number of edges.
func (m Model) Ends() int64 { return int64(m.vertices) * int64(m.degree) }

// Stream passes every edge to emit, in batches that hold two ends for each edge
// and are valid until emit returns. The order does not depend on threads.
func (m Model) Stream(ctx context.Context, threads int, emit func(ends []int) error) error {
	const endsPerBatch = 1 << 16
	grain := max(endsPerBatch/m.degree, 1)
	batches := make([][]int, 4*min(max(threads, 1), 16))
	for first := 0; first < m.vertices; first += grain * len(batches) {
		if err := ctx.Err(); err != nil {
			return err
		}
		progress.Percent(ctx, 100*first/m.vertices)
		count := min(grain*len(batches), m.vertices-first)
		parallel.For(threads, count, grain, func(_, lo, hi int) {
			ends := batches[lo/grain][:0]
			for v := first + lo; v < first+hi; v++ {
				ends = m.add(ends, v)
			}
			batches[lo/grain] = ends
		})
		for _, ends := range batches[:parallel.Chunks(count, grain)] {
			if err := emit(ends); err != nil {
				return err
			}
		}
	}
	return nil
}

// Graph builds the whole graph in memory.
func (m Model) Graph(ctx context.Context, threads int) (*graph.Graph, error) {
	if m.vertices > graph.MaxVertices {
		return nil, fault.New("a graph in memory has at most %d vertices, not %d; write an edge list instead", graph.MaxVertices, m.vertices)
	}
	var lists []graph.EdgeList
	err := m.Stream(ctx, threads, func(ends []int) error {
		narrow := make([]int32, len(ends))
		for i, end := range ends {
			narrow[i] = int32(end)
		}
		lists = append(lists, graph.EdgeList{Ends: narrow})
		return nil
	})
	if err != nil {
		return nil, err
	}
	g, _, err := graph.Build(m.vertices, threads, lists...)
	return g, err
}

func checkVertices(vertices int) error {
	return checkRange("--vertices", vertices, 2, maxVertices)
}

// checkDegree accepts a mean degree of which each vertex can add one half.
func checkDegree(vertices, degree int) error {
	if err := checkVertices(vertices); err != nil {
		return err
	}
	if degree%2 != 0 {
		return fault.New("--degree is %d; give an even number, since each vertex adds half as many edges", degree)
	}
	if degree >= vertices {
		return fault.New("--degree %d needs more than %d vertices; lower it, or raise --vertices", degree, vertices)
	}
	return checkRange("--degree", degree, 2, maxDegree)
}

func checkRange[T int | float64](name string, value, least, most T) error {
	if least <= value && value <= most { // false for NaN
		return nil
	}
	return fault.New("%s is %v; give a number from %v to %v", name, value, least, most)
}
