// Parts-write applies the last moves, measures the partition, and writes a range's rows of the
// result, in any output format, straight to their folder.
//
//	reads:   graph, names, and the level's parts
//	reports: tally, hub-parts
package main

import (
	_ "embed"

	_ "github.com/sunder-graph/sunder/pkg/base/storage/remote"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/resultfile"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Writing) error {
	parts, names := assignment.Read(t, r), t.Names(r)
	if !s.Unmeasured {
		assignment.Measure(t, r, parts)
	}
	return resultfile.Write(t, s.Result, table.PartColumns(s.Column), func(w *table.Writer) error {
		for v := range int32(r.Own()) {
			w.Text(names.Of(v))
			w.Int(int64(parts[v]))
			if err := w.EndRow(); err != nil {
				return err
			}
		}
		return nil
	})
}
