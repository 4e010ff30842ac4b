// Range-weigh starts a partition or brings it up to date, and reports what its parts hold.
// It either tells the neighbours all the parts, or else measures the cut.
//
//	reads:   graph, weights, fixed, previous, and the level's parts
//	writes:  parts, ghost-parts
//	reports: loads, tally, hub-parts
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Weighing) error {
	parts := assignment.Read(t, r)
	switch s.Start {
	case protocol.StartHashed:
		for v, id := range r.IDs {
			parts[v] = hashing.Part(t.RunSeed, id, t.K)
		}
	case protocol.StartPrevious:
		for _, table := range []string{protocol.Previous, protocol.Fixed} {
			for v, part := range stage.Stored[int32](t, table) {
				if part != method.Free && int(part) < t.K {
					parts[v] = part
				}
			}
		}
	}
	if assignment.Save(t, r, parts); s.Publish {
		assignment.Publish(t, r, parts)
	} else {
		assignment.Measure(t, r, parts)
	}
	return nil
}
