// Msp-project hands the parts of one level down to the next: each member that
// msp-gather listed takes its super vertex's part. With 3 in part 1:
//
//	in:  3	7	8 9
//	out: 7	1
//
// Side file: parts (by super vertex; without it each is a part of its own).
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
	const bytesPerMember = 48 // three numbers, and the slack of growing slices
	table, batch := side.OrIdentity(t, "parts"), int(side.Budget(t).Buffer(2)/bytesPerMember)
	var clusters, members, parts []int64
	flush := func() {
		parts = table.Gather(parts, clusters, 0)
		for i, member := range members {
			t.Out.Int(member).Tab().Int(parts[i]).End()
		}
		clusters, members = clusters[:0], members[:0]
	}
	for t.In.Next() {
		if cluster := t.In.Natural(); !t.In.Skip('*') {
			clusters, members = append(clusters, cluster), append(members, t.In.Natural())
		}
		if len(members) == batch {
			flush()
		}
	}
	flush()
	return nil
}
