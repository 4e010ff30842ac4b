// Msp-pair is the second reducer of MSP's contraction. It brings the two ends of
// an edge together, and writes their super vertices and the weight if they
// differ. It writes a super vertex's own line as a loop.
//
//	in:  000000	7-9	3 4
//	     000000	7-9	5 4
//	out: 3	5 4
package main

import (
	"bytes"
	_ "embed"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	var waiting []byte // the edge whose first end has come
	var first int64
	for in := t.In; in.Next(); {
		if in.Field(); in.Skip('*') {
			cluster := in.Natural()
			t.Out.Int(cluster).Tab().Int(cluster).Space().Int(0).End()
			continue
		}
		switch edge, cluster, weight := in.Field(), in.Natural(), in.Natural(); {
		case len(waiting) == 0:
			waiting, first = append(waiting, edge...), cluster
		case !bytes.Equal(edge, waiting):
			in.Fail("the other end of the edge " + string(waiting))
		default:
			if waiting = waiting[:0]; cluster != first {
				t.Out.Int(min(first, cluster)).Tab().Int(max(first, cluster)).Space().Int(weight).End()
			}
		}
	}
	if len(waiting) > 0 {
		return fmt.Errorf("the edge %s is listed at one end only", waiting)
	}
	return nil
}
