package assignment

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

// Shard states the range for a label propagation, during which the rest of the graph stands still.
func Shard(t *stage.Task, r *ranges.Range, parts []int32, s protocol.Propagating) method.Shard {
	g, loads := *r.Graph, balance.NewLoads(len(s.Limits), t.K)
	g.VertexWeights = g.VertexWeights[:len(loads)]
	for column := range loads {
		copy(loads[column], s.Loads[column])
	}
	shard := NewShard(&g, slices.Clone(parts), loads, s.Limits, s.Vertices, random.Hash(t.Seed, r.Index))
	for v := range int32(r.Own()) {
		if r.IsHub(v) { // it does not see its arcs
			shard.Fixed[v] = parts[v]
		}
	}
	return shard
}

// moverShare is the share of the vertices that may move in one job. If all moved at once,
// neighbours in different shards would trade places job after job.
const moverShare = 0.75

// NewShard makes a shard of a graph that has that many vertices in all.
func NewShard(g *graph.Graph, parts []int32, loads, limits balance.Loads, vertices int64, seed uint64) method.Shard {
	fixed := slices.Clone(parts[:g.Vertices()])
	for v := range fixed {
		if random.Fraction(random.Hash(^seed, v)) < moverShare {
			fixed[v] = method.Free
		}
	}
	return method.Shard{
		Problem: method.Problem{Graph: g, Limits: limits, Fixed: fixed, Seed: seed, Threads: 1},
		Parts:   parts, Loads: loads, Peers: peers(g, len(loads), vertices),
	}
}

// peers is how many such shards make up the graph, but no more than keeps that multiple
// of any sum within 62 bits.
func peers(g *graph.Graph, columns int, vertices int64) int64 {
	largest := graph.Weights(g.EdgeWeights).Sum(len(g.Targets))
	for column := range columns {
		largest = max(largest, g.TotalWeight(column))
	}
	own := int64(g.Vertices())
	return max(min((vertices+own/2)/own, math.MaxInt64/4/(largest+1)), 1)
}
