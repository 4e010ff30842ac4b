// Shard-names finishes the rows of shard-rows: it gives each edge the id of its
// first end, from the line that sorts before that end's edges, and cuts the key
// down to the part and the table.
//
//	in:  000000	000000000003	1	000000000007	000000000000	ann
//	in:  000000	000000000003	1	000000000007	000000000010	bob	1 0
//	out: 3	1	ann	bob	1 0
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

const edgeTable = 1

func run(t *stream.Task) error {
	var id []byte
	named := int64(-1)
	for in := t.In; in.Next(); {
		in.Field()
		switch part, table, vertex, other := in.Natural(), in.Natural(), in.Natural(), in.Natural(); {
		case table != edgeTable:
			t.Out.Int(part).Tab().Int(table).Tab().Bytes(in.Rest()).End()
		case other == 0:
			named, id = vertex, append(id[:0], in.Rest()...)
		case vertex == named:
			t.Out.Int(part).Tab().Int(table).Tab().Bytes(id).Tab().Bytes(in.Rest()).End()
		default:
			in.Fail("the id of the edge's first end on a line before it")
		}
	}
	return nil
}
