// Graph-adjacency sorts arcs, on disk if need be, merges those between the same
// two vertices, and writes each vertex with its neighbours in rising order. A
// hub goes on over several lines. It builds the input graph and every level above.
//
//	in:  000000	7>9:2 7<9:1 7>8:5
//	out: 7	8:5 9:3
//
// Settings: mirrored (1 if the format lists each edge from both ends), directed
// (1 to list an edge at its source only), merge (sum, max or min of weights).
// Counters: edges, arcs, and the repairs repeats, reversed and one_way.
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	arcs := spill.NewSorter(3, 2, side.Budget(t).Buffer(1)/4*3, "")
	for in := t.In; in.Next(); {
		for in.Field(); in.More(); {
			arc := record.ReadArc(in)
			directedTo := 2 * arc.To
			if arc.Backward {
				directedTo++
			}
			arcs.Add(arc.From, directedTo, arc.Weight)
		}
	}

	w := writer{out: t.Out, mirrored: t.Int("mirrored", 0) == 1, directed: t.Int("directed", 0) == 1, vertex: record.None}
	merge, current := record.Merger(t), pair{from: record.None, to: record.None}
	for row := range arcs.Sorted() {
		if from, to := row[0], row[1]/2; from != current.from || to != current.to {
			w.add(current)
			current = pair{from: from, to: to, weighted: row[2] != record.Unweighted}
		}
		listing := &current.listings[row[1]%2]
		if listing.Count++; listing.Count == 1 {
			listing.Weight = row[2]
		} else {
			listing.Weight = merge(listing.Weight, row[2])
		}
	}
	w.add(current)
	w.endLine()

	t.Count("edges", w.edges)
	t.Count("arcs", w.arcs)
	t.Count("repeats", w.repairs.Repeats)
	t.Count("reversed", w.repairs.Reversed)
	t.Count("one_way", w.repairs.OneWay)
	return arcs.Close()
}

// A pair is all the arcs from one vertex to another: forward, then backward.
type pair struct {
	from, to int64
	listings [2]graph.Listing
	weighted bool
}

type writer struct {
	out                *stream.Writer
	mirrored, directed bool

	vertex      int64
	onLine      int // neighbours
	edges, arcs int64
	repairs     graph.Repairs
}

func (w *writer) add(p pair) {
	if p.from != w.vertex {
		w.startLine(p.from)
	}
	if p.from == p.to {
		return
	}
	// Both ends see the pair, and the lower one counts it.
	repairs := &graph.Repairs{}
	if p.from < p.to {
		repairs = &w.repairs
		w.edges++
	}
	weight := repairs.Merge(p.listings[0], p.listings[1], w.mirrored)
	if w.directed {
		if weight = p.listings[0].Weight; p.listings[0].Count == 0 {
			return
		}
	}
	if w.onLine == record.ArcsPerLine {
		w.startLine(p.from)
	} else if w.onLine > 0 {
		w.out.Space()
	}
	if !p.weighted {
		weight = record.Unweighted
	}
	record.WriteNeighbour(w.out, p.to, weight)
	w.arcs, w.onLine = w.arcs+1, w.onLine+1
}

func (w *writer) startLine(vertex int64) {
	w.endLine()
	w.out.Int(vertex).Tab()
	w.vertex, w.onLine = vertex, 0
}

func (w *writer) endLine() {
	if w.vertex != record.None {
		w.out.End()
	}
}
