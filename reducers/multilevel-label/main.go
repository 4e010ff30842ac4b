// Multilevel-label is one round of size-capped label propagation. It runs the in-memory
// rule on a range's vertices, while its ghosts keep the labels of the round before.
//
//	reads:   graph, weights, fixed, labels, ghost-labels, ghost-sizes
//	writes:  labels, ghost-labels, ghost-sizes
//	reports: changed, cluster-sizes
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { clustering.Stage(source, run) }

func run(t *stage.Task, c *clustering.Round, s protocol.Labelling) {
	g := c.Padded()
	g.VertexWeights = [][]int64{c.Sizes}
	shard := coarsen.Shard{Labels: c.Clusters, Loads: c.Loads, Lots: make([]uint32, len(c.Labels))}
	for cluster, label := range c.Labels {
		shard.Lots[cluster] = uint32(random.Hash(t.Seed, label))
	}
	rules := coarsen.Rules{Caps: []int64{c.Cap}, Seed: random.Hash(t.Seed, c.Index), Threads: parallel.Threads(0)}
	// Only the own vertices change between sweeps.
	inside := float64(len(g.Targets)-c.Crossing()) / float64(len(g.Targets)+1)
	shard.Propagate(t.Ctx, g, rules, 1+min(2, int(4*inside)))
	if s.Round == 0 {
		// Two neighbours in different ranges would swap labels. The one with the higher lot waits for the other.
		for v, cluster := range c.Clusters[:c.Own()] {
			if int(cluster) >= c.Own() && shard.Lots[cluster] < shard.Lots[v] && !c.IsHub(cluster) {
				c.Clusters[v], c.Loads[v] = int32(v), c.Loads[v]+c.Sizes[v]
			}
		}
	}
	if s.Last {
		c.GroupSingletons()
	}
}
