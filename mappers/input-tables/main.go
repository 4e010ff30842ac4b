// Input-tables opens its splits of the user's side files, in any table format, and
// addresses each row to the range of its vertex.
//
//	reads:  a line for each split, in JSON
//	writes: given-weights, given-fixed, given-groups, given-previous, given-parts, edge-parts
package main

import (
	_ "embed"
	"encoding/json"

	_ "github.com/sunder-graph/sunder/pkg/base/storage/remote"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/scaleout/intake"
	"github.com/sunder-graph/sunder/pkg/scaleout/sidefile"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Mapper(source, run) }

func run(t *stage.Task, s intake.Settings) error {
	sender := sidefile.NewSender(s.Format, &t.Layout, t.Out)
	defer sender.Close()
	for t.Lines.Next() {
		var split sidefile.Split
		if json.Unmarshal(t.Lines.Line(), &split) != nil {
			t.Lines.Fail("a split in JSON")
			break
		}
		if err := table.ReadSplit(t.Ctx, split.Rows, func(row table.Row) error { return sender.Send(split.Table, row) }); err != nil {
			return err
		}
	}
	return nil
}
