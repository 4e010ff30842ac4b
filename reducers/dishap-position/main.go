// Dishap-position lays a level's vertices in DisHAP's sequence, each cluster's members one
// after another, and hands their positions down. On the input it cuts the sequence into
// parts and slices.
//
//	reads:   graph, weights, labels, positions, members
//	writes:  positions for the level below, or else parts, ghost-parts and slices
//	reports: loads
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Sequencing) error {
	var clusters ident.Numbering
	labels := clustering.Labels(t, r)[:r.Own()] // on the top level each vertex is alone
	for _, label := range labels {
		clusters.Of(label)
	}
	next := make([]int64, len(clusters.Values))
	t.EachAssigned(protocol.Positions, func(label, position int64) {
		if cluster := clusters.Find(label); cluster >= 0 {
			next[cluster] = position
		}
	})
	positions, weights := make([]int64, r.Own()), r.Graph.WeightColumn(0)
	for v, label := range labels {
		cluster := clusters.Find(label)
		positions[v], next[cluster] = next[cluster], next[cluster]+weights.At(v)
	}
	if !s.Input {
		below := t.Out.Table(protocol.Positions)
		clustering.EachMembers(t, func(v int32, finer int, weight int64) {
			below.Row(finer).Key(r.IDs[v]).Int(positions[v])
			positions[v] += weight
		})
		return nil
	}
	runs, parts, slices := dishap.NewRuns(s.Total, s.Limits, s.Slices), make([]int32, len(r.IDs)), make([]int64, r.Own())
	for v, position := range positions {
		parts[v], slices[v] = runs.Place(position, weights.At(v))
	}
	stage.Store(t, protocol.Slices, slices)
	assignment.Save(t, r, parts)
	assignment.Publish(t, r, parts)
	return nil
}
