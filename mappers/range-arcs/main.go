// Range-arcs sends the rows of range-contract to the ranges of the new level, which the
// driver has laid out meanwhile.
//
//	reads: arcs, members
//	sends: arcs, members
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Mapper(source, run) }

func run(t *stage.Task, _ protocol.None) (err error) {
	arcs, members := ranges.NewArcSender(&t.Layout, t.Send(protocol.Arcs)), t.Send(protocol.Members)
	member := clustering.Members{Weights: make([]int64, t.Columns)}
	for t.Lines.Next() && err == nil {
		tag, _, _, packed := block.Split(t.Lines)
		rows := block.ReadBlock(packed, func(failure error) { err = failure })
		switch t.Tables[string(tag)] {
		case protocol.Arcs:
			for rows.Next() {
				arcs.Send(ranges.ReadArc(rows))
			}
		case protocol.Members:
			for rows.Next() {
				member.Read(rows)
				member.Write(members.Row(t.Layout.Owner(member.Cluster)))
				arcs.Send(ranges.Arc{From: member.Cluster, To: member.Cluster})
			}
		}
	}
	return err
}
