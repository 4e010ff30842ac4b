package multilevel

import (
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
	"github.com/sunder-graph/sunder/pkg/method"
)

// overlap estimates the mean share of their neighbours that the ends of an edge have in common.
func overlap(p method.Problem) (mean float64) {
	const samples = 128
	marks := make([]uint8, p.Graph.Vertices())
	for i := range samples {
		v, u, _ := arcs.Draw(p.Graph, random.Hash(p.Seed, i))
		common := 0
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

// shareOfEdges estimates from a sample the share of edge weight that passes a test.
func shareOfEdges(p method.Problem, test func(u, v int32) bool) float64 {
	const samples = 2048
	var passed, all float64
	for i := range samples {
		u, v, weight := arcs.Draw(p.Graph, random.Hash(p.Seed, i))
		if all += float64(weight); test(u, v) {
			passed += float64(weight)
		}
	}
	return passed / max(all, 1)
}
