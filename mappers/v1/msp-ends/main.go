// Msp-ends is the second mapper of MSP's contraction. Each end of an edge says
// which super vertex it is in, and the edge's weight, under a key that both ends
// share: a route, then the lower and the higher end. A super vertex's own line
// passes through as "*" and its number.
//
//	in:  3	7	8 9:4
//	out: 000000	7-8	3 1
//	     000000	7-9	3 4
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	router := t.Router()
	for in := t.In; in.Next(); {
		cluster := in.Natural()
		if in.Skip('*') {
			t.Out.Bytes(router.Spread(random.Hash(0, cluster))).Tab().Mark('*').Int(cluster).End()
			continue
		}
		for vertex := in.Natural(); in.More(); {
			target, weight, _ := record.ReadNeighbour(in)
			lower, higher := min(vertex, target), max(vertex, target)
			t.Out.Bytes(router.Spread(random.Hash(uint64(lower), higher))).Tab()
			t.Out.Int(lower).Mark('-').Int(higher).Tab().Int(cluster).Space().Int(weight).End()
		}
	}
	return nil
}
