// Pulp-propagate runs phases of PuLP on a range, while the rest of the graph stands still.
//
//	reads:   graph, weights, ghost-degrees, and the level's parts
//	writes:  parts, moves
//	reports: loads, tally, hub-parts, cut-changes
package main

import (
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method/pulp"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Propagating) error {
	before := assignment.Read(t, r)
	assignment.Measure(t, r, before)
	shard := pulp.Shard{Shard: assignment.Shard(t, r, before, s), Variant: pulp.Variant(s.Variant), Degrees: t.Degrees(r), Cuts: slices.Clone(s.Cuts)}
	var phases []pulp.Phase
	for _, phase := range s.Phases {
		phases = append(phases, pulp.Phase(phase))
	}
	if err := shard.Run(t.Ctx, phases); err != nil {
		return err
	}
	for part, cut := range s.Cuts {
		shard.Cuts[part] = (shard.Cuts[part] - cut) / shard.Peers
	}
	t.Report(protocol.CutChanges, shard.Cuts...)
	assignment.SaveMoves(t, r, before, shard.Parts)
	return nil
}
