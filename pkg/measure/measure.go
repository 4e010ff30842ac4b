// Package measure says how good a partition is.
//
// It is part of Sunder's stable API, with graph, graphio and partition.
package measure

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
)

// Quality holds a partition's figures. Cuts are in the input's own weights.
type Quality struct {
	Vertices int64 `json:"vertices"`
	Edges    int64 `json:"edges"`
	K        int   `json:"k"`
	// Cut is the weight of the edges whose ends lie in different parts.
	Cut float64 `json:"cut"`
	// CutFraction is Cut over the weight of all edges.
	CutFraction float64 `json:"cut_fraction"`
	// Imbalance is the heaviest part over ceil(total/k), less 1. With several
	// weights a vertex, it is the worst among them.
	Imbalance float64 `json:"imbalance"`
	// MaxPartCut is the most edge weight that leaves any one part.
	MaxPartCut float64 `json:"max_part_cut"`
	// EdgeImbalance is Imbalance for the sums of the parts' degrees.
	EdgeImbalance float64 `json:"edge_imbalance"`
	// CommunicationVolume adds up, over all vertices, the other parts that hold a neighbour.
	CommunicationVolume int64 `json:"communication_volume"`
	// Modularity is Newman's, with the parts as communities.
	Modularity float64 `json:"modularity"`
}

// Partition measures the partition that puts vertex v in parts[v], one of
// 0..k-1. It runs on that many threads, or on every CPU for 0.
func Partition(g *graph.Graph, parts []int32, k, threads int) (Quality, error) {
	if err := checkParts(g, parts, k); err != nil {
		return Quality{}, err
	}
	return Quality(tally.Of(g, parts, k, parallel.Threads(threads)).Figures(g.Decimals, nil)), nil
}

func checkParts(g *graph.Graph, parts []int32, k int) error {
	if k < 1 || len(parts) != g.Vertices() {
		return fault.New("got k = %d and parts for %d of %d vertices; give k of 1 or more, and one part for each vertex", k, len(parts), g.Vertices())
	}
	if v := slices.IndexFunc(parts, func(part int32) bool { return part < 0 || int(part) >= k }); v >= 0 {
		return fault.New("vertex %d is in part %d; parts must lie in 0..%d", v, parts[v], k-1)
	}
	return nil
}
