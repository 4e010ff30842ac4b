// Multilevel-cluster runs size-capped label propagation on each piece of its
// file that fits in memory. Vertices outside the piece keep the clusters of the
// round before. It names the vertices that change their cluster. One with no
// neighbour in a cluster that has room asks to be put "beside" its favourite,
// with others like it; -1 stands for no favourite.
//
//	in:  7	9
//	     9	7
//	out: 7	9
//
// Settings: seed, round (from 0), cap (on a cluster's weight).
// Side files: clusters and weights (by vertex), cluster-weights. Without them
// every vertex weighs 1 and is alone.
package main

import (
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	clusters, weights, clusterWeights := side.OrIdentity(t, "clusters"), side.OrOnes(t, "weights"), side.OrOnes(t, "cluster-weights")
	seed, first := t.Seed(), t.Int("round", 0) == 0
	c := clustering{limit: t.Int("cap", 1_000_000)}
	var values []int64
	return piece.Each(t, func(p *piece.Piece) error {
		if p.Fragment { // such a hub stays, and its neighbours come to it
			return nil
		}
		c.clusters.Reset()
		values = clusters.Gather(values, p.Vertices, 0)
		c.labels = c.labels[:0]
		for _, cluster := range values {
			c.labels = append(c.labels, c.clusters.Of(cluster))
		}
		values = clusters.Gather(values, p.Targets, 0)
		inside := c.link(p, values)
		values = clusterWeights.Gather(values, c.clusters.Values, 0)
		c.weights, c.loads = weights.Gather(c.weights, p.Vertices, 0), values

		choices, order := make([]record.Choice, len(p.Vertices)), visitingOrder(p, seed)
		before := slices.Clone(c.labels[:len(p.Vertices)])
		// Only the piece's own vertices change between sweeps.
		for sweep := range 1 + min(2, 4*inside/(len(p.Targets)+1)) {
			tieSeed := random.Hash(seed, sweep)
			for _, v := range order {
				ballot := c.vote(p, v, tieSeed)
				choices[v].Cluster, choices[v].Beside = ballot.Alone()
				// At first everyone is alone, and two neighbours in different pieces would
				// swap clusters. The one that wins the first sweep's ties waits for the other.
				label, draw := c.clusters.Of(ballot.Winner()), random.Hash(seed, 0)
				if !first || int(label) < len(p.Vertices) || random.Hash(draw, ballot.Winner()) > random.Hash(draw, p.Vertices[v]) {
					c.join(v, label)
				}
			}
		}
		for v, choice := range choices {
			if choice.Vertex = p.Vertices[v]; !choice.Beside {
				choice.Cluster = c.clusters.Values[c.labels[v]]
			}
			if choice.Beside || c.labels[v] != before[v] {
				choice.Write(t.Out)
			}
		}
		return nil
	})
}
