// Msp-gather is the first reducer of MSP's contraction. It writes each super
// vertex as a stream: a line marked "*" that declares it, then its members.
//
//	in:  000000	3	7	8 9
//	out: 3	*
//	     3	7	8 9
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
	current := int64(record.None)
	for t.In.Next() {
		t.In.Field() // the route
		if cluster := t.In.Natural(); cluster != current {
			current = cluster
			t.Out.Int(cluster).Tab().Mark('*').End()
		}
		t.Out.Int(current).Tab().Bytes(t.In.Rest()).End()
	}
	return nil
}
