// Aweto-send is one of Aweto's machines. It sends each favourite vertex of its range to the part
// that most of its neighbours hash to, less the root of the edges that it has sent there.
//
//	reads:   graph
//	writes:  parts
//	reports: loads
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, _ protocol.None) error {
	parts, machine := assignment.Read(t, r), vertexcut.NewMachine(t.K, t.RunSeed)
	for v := range int32(r.Own()) {
		if !t.IsFavourite(r.IDs[v]) || r.IsHub(v) {
			continue
		}
		for _, u := range r.Graph.Neighbours(v) {
			machine.See(r.IDs[u])
		}
		parts[v] = machine.Send(hashing.Part(^t.RunSeed, r.IDs[v], t.K), func(int32) bool { return true }) // edges-settle keeps the limit
	}
	assignment.Save(t, r, parts)
	return nil
}
