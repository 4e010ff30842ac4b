// Spinner-propagate runs iterations of Spinner on a range, while the rest of the graph stands
// still. Its score is that of the parts as they came, in units of 2^-20.
//
//	reads:   graph, weights, and the level's parts
//	writes:  parts, moves
//	reports: loads, score
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/spinner"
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
	shard := spinner.Shard{Shard: assignment.Shard(t, r, before, s)}
	for i := range s.Iterations {
		if score := shard.Iterate(random.Hash(shard.Seed, i)); i == 0 {
			t.Report(protocol.Score, score)
		}
	}
	assignment.SaveMoves(t, r, before, shard.Parts)
	return nil
}
