// Range-route passes on the blocks of the tables that its job reads, each under the key that
// takes it to its range's reducer. It does not look inside them.
//
//	reads: the output of earlier jobs
//	sends: the tables that the config names
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Mapper(source, run) }

func run(t *stage.Task, _ protocol.None) error {
	for t.Lines.Next() {
		tag, to, order, rows := block.Split(t.Lines)
		if name, wanted := t.Tables[string(tag)]; wanted {
			t.Stdout.Bytes(t.Router.Key(to)).Tab().Bytes([]byte(name)).Tab().Bytes(order).Tab().Bytes(rows).End()
		}
	}
	return nil
}
