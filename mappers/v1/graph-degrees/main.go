// Graph-degrees counts each vertex's neighbours. It needs whole files, since a
// hub spans several lines.
//
//	in:  7	8 9 10
//	out: 7	3
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	vertex, degree := int64(record.None), int64(0)
	finish := func() {
		if vertex != record.None {
			t.Out.Int(vertex).Tab().Int(degree).End()
		}
	}
	for t.In.Next() {
		if next := t.In.Natural(); next != vertex {
			finish()
			vertex, degree = next, 0
		}
		for ; t.In.More(); degree++ {
			record.ReadNeighbour(t.In)
		}
	}
	finish()
	return nil
}
