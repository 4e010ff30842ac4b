// Dishap-similarity runs twice. First it publishes a sketch of each vertex's neighbours. Then
// it compares those, and writes the range again with similarities, in units of 2^-24, as weights.
//
//	reads:  graph, sketches
//	writes: sketches, or graph
package main

import (
	_ "embed"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Rating) error {
	sketches, marks := make([]dishap.Sketch, r.Own()), make([]uint32, len(r.Graph.Targets))
	for v := range int32(r.Own()) {
		sketches[v].Marks = marks[r.Graph.Offsets[v]:r.Graph.Offsets[v]]
		for _, u := range r.Graph.Neighbours(v) {
			sketches[v].Add(dishap.Mark(t.RunSeed, r.IDs[u]))
		}
		if r.IsHub(v) { // it does not see its arcs, and counts as sharing none
			sketches[v] = dishap.Sketch{Degree: r.Degree(v), Marks: []uint32{math.MaxUint32}}
		}
	}
	if s.Publish {
		r.Publish(t.Out.Table(protocol.Sketches), func(v int32, row *block.Writer) {
			row.Int(sketches[v].Degree).Int(int64(len(sketches[v].Marks)))
			for _, mark := range sketches[v].Marks {
				row.Int(int64(mark))
			}
		})
		return nil
	}

	// Ghosts' sketches would not all fit, so each is used as it comes, on the arcs that lead to it.
	g, rated := r.Graph, make([]int64, len(r.Graph.Targets))
	sources := hyper.Lists{Offsets: g.Offsets, Items: g.Targets}.Transposed(len(r.IDs))
	next := slices.Clone(g.Offsets) // a row's targets rise by id, so the arc to each is found in passing
	rate := func(u int32, sketch dishap.Sketch) {
		for _, v := range sources.Of(u) {
			for g.Targets[next[v]] != u {
				next[v]++
			}
			rated[next[v]] = dishap.Similarity(sketches[v], sketch, graph.Weights(g.EdgeWeights).At(int(next[v])), s.MeanWeight)
		}
	}
	for u, sketch := range sketches {
		rate(int32(u), sketch)
	}
	copy(next, g.Offsets)
	var sketch dishap.Sketch
	for u, row := range r.Ghosts(t.In.Table(protocol.Sketches)) {
		sketch.Degree, sketch.Marks = row.Int(), sketch.Marks[:0]
		for range row.Int() {
			sketch.Marks = append(sketch.Marks, uint32(row.Int()))
		}
		rate(u, sketch)
	}
	g.EdgeWeights = rated
	r.Write(t.Out.Table(protocol.Graph), r.Index)
	return nil
}
