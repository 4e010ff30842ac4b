package main

import (
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
)

// A clustering is one piece's view. A label is a cluster's number within the piece.
type clustering struct {
	clusters ident.Numbering
	// labels has an entry for each of the piece's vertices, and then one for each
	// arc that leaves the piece. targets holds the entry of each arc.
	labels, targets []int32
	weights, loads  []int64 // by vertex, and by label
	limit           int64
	linked          *links.Links
}

// link fills in targets, given each arc's cluster, and counts the arcs inside the piece.
func (c *clustering) link(p *piece.Piece, clusterOf []int64) (inside int) {
	c.targets = c.targets[:0]
	for arc, target := range p.Targets {
		entry, found := p.Index(target)
		if found {
			inside++
		} else {
			entry, c.labels = len(c.labels), append(c.labels, c.clusters.Of(clusterOf[arc]))
		}
		c.targets = append(c.targets, int32(entry))
	}
	c.linked = links.New(len(c.clusters.Values))
	return inside
}

// vote holds MSP's ballot with plain edge weights for votes. Its ties fall alike
// in every piece, which lets neighbours in different pieces agree.
func (c *clustering) vote(p *piece.Piece, v int32, seed uint64) msp.Choice {
	_, weights := p.Arcs(int(v))
	c.linked.Gather(c.targets[p.Offsets[v]:p.Offsets[v+1]], weights, c.labels)
	ballot := msp.NewChoice(seed, c.clusters.Values[c.labels[v]])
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
func visitingOrder(p *piece.Piece, seed uint64) []int32 {
	const window, classes = 4096, 33
	classOf := make([]int32, len(p.Vertices))
	for v := range classOf {
		classOf[v] = int32(bits.Len64(uint64(p.Offsets[v+1] - p.Offsets[v])))
	}
	_, order := parallel.Group(1, classOf, classes)
	draws := random.New(seed)
	for vertices := range slices.Chunk(order, min(window, len(order)/16+1)) {
		random.Shuffle(draws, vertices)
	}
	return order
}
