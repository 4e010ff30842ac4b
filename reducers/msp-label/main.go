// Msp-label is one round of MSP's weighted label propagation. Each active vertex counts its
// neighbours' votes, and takes the best cluster that has room. The first round only tells
// the neighbours each vertex's influence.
//
//	reads:   graph, weights, labels, ghost-labels, ghost-sizes, ghost-scores
//	writes:  labels, ghost-labels, ghost-sizes, ghost-scores
//	reports: changed, cluster-sizes
package main

import (
	_ "embed"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { clustering.Stage(source, run) }

func run(t *stage.Task, c *clustering.Round, s protocol.Labelling) {
	influence := make([]float32, len(c.IDs))
	for v := range int32(c.Own()) {
		targets, weights := c.Graph.Arcs(v)
		influence[v] = msp.Influence(max(weights.Sum(len(targets)), c.Degree(v)), c.Graph.WeightColumn(0).At(int(v)))
	}
	if s.Round == 0 {
		c.Publish(t.Out.Table(protocol.GhostScores), func(v int32, row *block.Writer) { row.Int(int64(math.Float32bits(influence[v]))) })
		return
	}
	for u, row := range c.Ghosts(t.In.Table(protocol.GhostScores)) {
		influence[u] = math.Float32frombits(uint32(row.Int()))
	}
	before, votes := slices.Clone(c.Clusters), links.New(len(c.IDs))
	for v := range int32(c.Own()) {
		if !msp.Active(t.Seed, c.IDs[v]) {
			continue
		}
		votes.Gather(nil, nil, nil)
		targets, weights := c.Graph.Arcs(v)
		for i, u := range targets {
			votes.Add(before[u], msp.Vote(influence[u], weights.At(i)))
		}
		choice, winner := msp.NewChoice(t.Seed, c.Labels[before[v]]), before[v]
		for _, cluster := range votes.Parts() {
			if choice.Offer(c.Labels[cluster], votes.To(cluster), c.Loads[cluster]+c.Sizes[v] <= c.Cap); choice.Winner() == c.Labels[cluster] {
				winner = cluster
			}
		}
		c.Loads[before[v]] -= c.Sizes[v]
		c.Clusters[v], c.Loads[winner] = winner, c.Loads[winner]+c.Sizes[v]
	}
	if s.Last {
		c.GroupSingletons()
	}
}
