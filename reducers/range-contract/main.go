// Range-contract turns a range's arcs into arcs between clusters, and merges what it can.
// It samples the result, from which the driver lays out the next level's ranges.
//
//	reads:   graph, weights, fixed, labels, ghost-labels
//	writes:  arcs, members
//	reports: sample, conflict
package main

import (
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Contracting) error {
	var labels ident.Numbering
	labels.Reserve(len(r.IDs) / 2)
	clusterOf := make([]int32, len(r.IDs))
	labels.OfAll(clusterOf, clustering.Labels(t, r))
	fine := r.AllArcs()
	fine.VertexWeights = nil
	coarse := coarsen.ContractBy(fine, clusterOf, len(labels.Values), parallel.Threads(0), dishap.JoinOf(s.Linkage))
	arcs, sampler := t.Out.Table(protocol.Arcs), ranges.NewSampler(s.Rate, t.Out.Report(protocol.Sample))
	for cluster, from := range labels.Values {
		targets, weights := coarse.Arcs(int32(cluster))
		for i, target := range targets {
			ranges.Arc{From: from, To: labels.Values[target], Weight: weights.At(i)}.Write(arcs.Row(0))
			sampler.Add(from, labels.Values[target])
		}
	}

	// The own vertices come first, and so do their clusters.
	starts, members := parallel.Group(1, clusterOf[:r.Own()], int(slices.Max(clusterOf[:r.Own()]))+1)
	fixed, rows := stage.Stored[int32](t, protocol.Fixed), t.Out.Table(protocol.Members)
	row := clustering.Members{Range: r.Index, Weights: make([]int64, t.Columns)}
	for cluster, label := range labels.Values[:len(starts)-1] {
		row.Cluster, row.Fixed = label, method.Free
		clear(row.Weights)
		for _, v := range members[starts[cluster]:starts[cluster+1]] {
			for column := range row.Weights {
				row.Weights[column] += r.Graph.WeightColumn(column).At(int(v))
			}
			if fixed != nil {
				clustering.JoinPin(t, label, &row.Fixed, fixed[v])
			}
		}
		row.Write(rows.Row(0))
		sampler.Add(label, label)
	}
	return nil
}
