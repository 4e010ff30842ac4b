// Multilevel-cluster runs size-capped label propagation on each piece of its
// file that fits in memory. Vertices outside the piece keep the clusters of the
// round before. It names the vertices that change their cluster. One with no
// neighbour in a cluster that has room asks to be put "beside" its favourite,
// with others like it; -1 stands for no favourite.
//
//	in:  7	9
//	out: 7	9
//
// Settings: seed, cap (on a cluster's weight).
// Side files: clusters and weights (by vertex), cluster-weights. Without them
// every vertex weighs 1 and is alone.
package main

import (
	_ "embed"
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

const sweeps = 3

func run(t *stream.Task) error {
	clusters, weights, clusterWeights := side.OrIdentity(t, "clusters"), side.OrOnes(t, "weights"), side.OrOnes(t, "cluster-weights")
	seed, limit := t.Seed(), t.Int("cap", 1_000_000)
	return piece.Each(t, func(p *piece.Piece) error {
		if p.Fragment { // such a hub stays, and its neighbours come to it
			return nil
		}
		g, numbers := p.Local()
		c := clustering{g: g, limit: limit, labels: make([]int32, len(numbers)), weights: weights.Gather(nil, p.Vertices, 0)}
		for i, cluster := range clusters.Gather(nil, numbers, 0) {
			c.labels[i] = c.clusters.Of(cluster)
		}
		c.loads, c.linked = clusterWeights.Gather(nil, c.clusters.Values, 0), links.New(len(c.clusters.Values))

		before, order := slices.Clone(c.labels[:len(p.Vertices)]), visitingOrder(g, seed)
		for sweep := range sweeps {
			for _, v := range order {
				ballot := c.vote(v, random.Hash(seed, sweep))
				c.join(v, c.clusters.Of(ballot.Winner()))
			}
		}
		for v, vertex := range p.Vertices {
			ballot := c.vote(int32(v), seed)
			if favourite, lonely := ballot.Lonely(); lonely {
				record.Choice{Vertex: vertex, Cluster: favourite, Beside: true}.Write(t.Out)
			} else if c.labels[v] != before[v] {
				record.Choice{Vertex: vertex, Cluster: c.clusters.Values[c.labels[v]]}.Write(t.Out)
			}
		}
		return nil
	})
}

// A clustering is one piece's view. A label is a cluster's number within the piece.
type clustering struct {
	g              *graph.Graph
	clusters       piece.Numbering
	labels         []int32 // by vertex, ghosts too
	weights, loads []int64 // by vertex, and by label
	limit          int64
	linked         *links.Links
}

// vote holds MSP's ballot with plain edge weights for votes. Its ties fall alike
// in every piece, which lets neighbours in different pieces agree.
func (c *clustering) vote(v int32, seed uint64) msp.Ballot {
	targets, weights := c.g.Arcs(v)
	c.linked.Gather(targets, weights, c.labels)
	ballot := msp.NewBallot(seed, c.clusters.Values[c.labels[v]])
	for _, label := range c.linked.Parts() {
		if sum := c.linked.To(label); ballot.Contends(sum) {
			ballot.Offer(c.clusters.Values[label], sum, c.loads[label]+c.weights[v] <= c.limit)
		}
	}
	return ballot
}

func (c *clustering) join(v, label int32) {
	c.loads[c.labels[v]] -= c.weights[v]
	c.loads[label] += c.weights[v]
	c.labels[v] = label
}

// visitingOrder puts low degrees first, so that hubs choose among clusters and
// not among leaves, and shuffles within windows that stay in cache.
func visitingOrder(g *graph.Graph, seed uint64) []int32 {
	const window, classes = 4096, 33
	classOf := make([]int32, g.Vertices())
	for v := range classOf {
		classOf[v] = int32(bits.Len(uint(g.Degree(int32(v)))))
	}
	_, order := coarsen.Members(classOf, classes)
	draws := random.New(seed)
	for vertices := range slices.Chunk(order, min(window, len(order)/16+1)) {
		random.Shuffle(draws, vertices)
	}
	return order
}
