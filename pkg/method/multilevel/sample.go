package multilevel

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
)

// overlap estimates the mean share of their neighbours that the ends of an edge have in common.
func overlap(p method.Problem) (mean float64) {
	const samples = 128
	marks := make([]uint8, p.Graph.Vertices())
	for i := range samples {
		v, arc := drawArc(p, i)
		u, common := p.Graph.Targets[arc], 0
		for _, w := range p.Graph.Neighbours(v) {
			marks[w] = uint8(i + 1)
		}
		for _, w := range p.Graph.Neighbours(u) {
			if marks[w] == uint8(i+1) {
				common++
			}
		}
		mean += float64(common) / float64(p.Graph.Degree(u)+p.Graph.Degree(v)-common) / samples
	}
	return mean
}

// drawArc returns the i-th arc of a sample, and the vertex that it leaves.
func drawArc(p method.Problem, i int) (v int32, arc int) {
	arc = random.Below(random.Hash(p.Seed, i), len(p.Graph.Targets))
	after, _ := slices.BinarySearch(p.Graph.Offsets, int64(arc)+1)
	return int32(after - 1), arc
}

// shareOfEdges estimates from a sample the share of edge weight that passes a test.
func shareOfEdges(p method.Problem, test func(u, v int32) bool) float64 {
	const samples = 2048
	g := p.Graph
	var passed, all float64
	for i := range samples {
		v, arc := drawArc(p, i)
		weight := float64(graph.Weights(g.EdgeWeights).At(arc))
		if all += weight; test(v, g.Targets[arc]) {
			passed += weight
		}
	}
	return passed / max(all, 1)
}
