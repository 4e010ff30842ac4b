// Msp-vote is the mapper of MSP's weighted label propagation. Each vertex gives
// each neighbour a vote for its own cluster, in units of 2^-36, and says how much
// room the cluster has. It also tells itself its cluster and weight, in a line
// marked "-". The three key fields are a route, the receiver and the cluster.
//
//	in:  7	9
//	out: 000000	7	-	7 1
//	     000000	9	7	68719476737 999999
//
// Settings: seed (picks who listens in this round), cap (on a cluster's weight).
// Side files: clusters and weights (by vertex), cluster-weights. Without them
// every vertex weighs 1 and is alone.
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	clusters, weights, clusterWeights := side.OrIdentity(t, "clusters"), side.OrOnes(t, "weights"), side.OrOnes(t, "cluster-weights")
	seed, limit, router := t.Seed(), t.Int("cap", 1_000_000), t.Router()
	address := func(receiver int64) *stream.Writer {
		return t.Out.Bytes(router.Spread(random.Hash(0, receiver))).Tab().Int(receiver).Tab()
	}
	var own, weight, load []int64
	return piece.Each(t, func(p *piece.Piece) error {
		own, weight = clusters.Gather(own, p.Vertices, 0), weights.Gather(weight, p.Vertices, 0)
		load = clusterWeights.Gather(load, own, 0)
		for i, vertex := range p.Vertices {
			if !p.Continued && msp.Active(seed, vertex) {
				address(vertex).Mark('-').Tab().Int(own[i]).Space().Int(weight[i]).End()
			}
			targets, edgeWeights := p.Arcs(i)
			influence := msp.Influence(edgeWeights.Sum(len(targets)), weight[i])
			for arc, target := range targets {
				if msp.Active(seed, target) {
					address(target).Int(own[i]).Tab().Int(msp.Vote(influence, edgeWeights.At(arc))).Space().Int(limit - load[i]).End()
				}
			}
		}
		return nil
	})
}
