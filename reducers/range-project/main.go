// Range-project hands a level's parts down: it tells each finer range the parts of the
// clusters that have members there.
//
//	reads:  graph, members, and the level's parts
//	writes: moves, for the level below
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, _ protocol.None) error {
	parts, moves := assignment.Read(t, r), t.Out.Table(protocol.Moves)
	clustering.EachMembers(t, func(v int32, finer int, _ int64) { moves.Row(finer).Key(r.IDs[v]).Int(int64(parts[v])) })
	return nil
}
