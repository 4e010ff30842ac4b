// Msp-link is the third mapper of MSP's contraction. It sends each edge between
// super vertices to both of them, packed as graph-arcs does. Graph-adjacency
// then adds up the weights, which gives the next level.
//
//	in:  3	5 4
//	out: 000000	3>5:4 5<3:4
//
// Side file: ranges (where each reducer's super vertices start).
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	sender := side.ArcSender(t)
	for t.In.Next() {
		sender.SendEdge(t.In.Natural(), t.In.Natural(), t.In.Natural())
	}
	sender.Flush()
	return nil
}
