// Edges-write counts the copies of a range's vertices, and writes its rows of a partition of
// edges and of the masters, in any output format, straight to their folders.
//
//	reads:   graph, names, ghost-names, edge-parts
//	reports: replication
package main

import (
	"cmp"
	_ "embed"
	"errors"

	_ "github.com/sunder-graph/sunder/pkg/base/storage/remote"
	"github.com/sunder-graph/sunder/pkg/graphio/edgetable"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/scaleout/edgeparts"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/resultfile"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Writing) error {
	parts, names := edgeparts.Read(t, r), t.Names(r)
	if parts == nil || t.In.Err() != nil {
		return cmp.Or(t.In.Err(), errors.New("the edges' parts do not match the graph"))
	}
	counts, copies := replication.NewTally(t.K), replication.NewCopies(t.K)
	isLeft := func(v int32) bool { return s.TwoSided && !ident.IsRight(r.IDs[v]) }
	for v := range int32(r.Own()) {
		parts.SetCopies(copies, v)
		counts.AddVertex(isLeft(v), len(copies.Parts))
	}
	err := resultfile.Write(t, s.Result, edgetable.EdgeColumns, func(w *table.Writer) error {
		return parts.EachEdge(func(low, high int32, arc int64) error {
			counts.Arcs[parts.OfArc[arc]] += 2
			return edgetable.Edge{Left: names.Of(low), Right: names.Of(high), Part: parts.OfArc[arc]}.Write(w)
		})
	})
	if t.Report(protocol.Replication, counts.Flat()...); err != nil || s.Masters == nil {
		return err
	}
	return resultfile.Write(t, *s.Masters, edgetable.MasterColumns(!s.TwoSided), func(w *table.Writer) error {
		var row edgetable.Vertex
		for v := range int32(r.Own()) {
			if parts.SetCopies(copies, v); len(copies.Parts) == 0 {
				continue
			}
			row = edgetable.Vertex{ID: names.Of(v), IsLeft: isLeft(v), Master: copies.Parts[0], Mirrors: copies.AppendMirrors(row.Mirrors[:0])}
			if err := row.Write(w, !s.TwoSided); err != nil {
				return err
			}
		}
		return nil
	})
}
