package partition

import (
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// problemOf states what the options ask of g, apart from Together and From.
func problemOf(g *graph.Graph, o Options) method.Problem {
	p := method.Problem{Graph: g, Seed: o.Seed, Threads: parallel.Threads(o.Threads), Name: o.Name, Sizes: o.Sizes}
	p.Fixed, p.Connected, p.MaxPartCut = o.Fixed, o.Connected, o.Objective == maxPartCut
	if o.Hierarchy != nil {
		p.Hierarchy = new(o.topology().Whole(g.TotalEdgeWeight()))
	}
	var totals []int64
	for column := range g.WeightColumns() {
		totals = append(totals, g.TotalWeight(column))
	}
	p.Floors = balance.FloorsOf(totals, o.K, o.MinShare, o.Sizes)
	p.Limits = balance.LimitsOf(append(totals, 2*g.Edges()), o.K, o.Imbalance, o.EdgeImbalance, o.Sizes)
	if o.EdgeImbalance != nil {
		p.Graph, p.EdgeLoad = withDegrees(g), true
	}
	return p
}

// withDegrees returns g with the degrees as a last column of vertex weights.
func withDegrees(g *graph.Graph) *graph.Graph {
	degrees := make([]int64, g.Vertices())
	for v := range degrees {
		degrees[v] = int64(g.Degree(int32(v)))
	}
	wider := *g
	wider.VertexWeights = make([][]int64, g.WeightColumns(), g.WeightColumns()+1)
	copy(wider.VertexWeights, g.VertexWeights)
	wider.VertexWeights = append(wider.VertexWeights, degrees)
	return &wider
}
