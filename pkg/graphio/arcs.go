package graphio

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
)

// Arcs are the edges of an input as it gives them: in its order and direction,
// with loops and repeats.
type Arcs struct {
	// EdgeList holds a vertex of From and a vertex of To for each arc.
	graph.EdgeList
	// Decimals and VertexWeights are those of a graph.Graph.
	Decimals      int
	VertexWeights [][]int64
	// From and To are the same ids, unless the graph is two-sided.
	From, To *IDs
	Description
}

// ReadDirected is Read without the repairs.
func ReadDirected(ctx context.Context, paths []string, options Options) (*Arcs, error) {
	src, err := source.Open(ctx, paths, source.Options(options))
	if err != nil {
		return nil, err
	}
	defer src.Close()
	var arcs *Arcs
	if src.Description().Mirrored {
		arcs, err = arcsOfLists(ctx, src)
	} else {
		arcs, err = arcsOfEdges(ctx, src, false, options.Threads)
	}
	if err == nil && options.VertexWeights != "" {
		arcs.VertexWeights, err = readVertexWeights(ctx, options.VertexWeights, arcs.From)
	}
	if err != nil {
		return nil, err
	}
	return arcs, nil
}

// ReadTwoSided reads a graph whose edges lead from a left side to a right side.
// Each side has ids of its own, so the same text may name a vertex on both.
func ReadTwoSided(ctx context.Context, paths []string, options Options) (*Arcs, error) {
	if options.VertexWeights != "" {
		return nil, fault.New("--vertex-weights does not apply to a two-sided graph; drop the flag")
	}
	src, err := source.OpenTwoSided(ctx, paths, source.Options(options))
	if err != nil {
		return nil, err
	}
	defer src.Close()
	return arcsOfEdges(ctx, src, true, options.Threads)
}

func arcsOfEdges(ctx context.Context, src *source.Source, twoSided bool, threads int) (*Arcs, error) {
	edges, err := collect(ctx, src, twoSided, threads)
	if err != nil {
		return nil, err
	}
	arcs := &Arcs{Decimals: edges.decimals, From: edges.ids[0], To: edges.ids[1], Description: Description(src.Description())}
	arcs.Ends = make([]int32, 0, edges.ends)
	if arcs.Weighted {
		arcs.Weights = make([]int64, 0, edges.ends/2)
	}
	for _, list := range edges.lists {
		arcs.Ends, arcs.Weights = append(arcs.Ends, list.Ends...), append(arcs.Weights, list.Weights...)
	}
	return arcs, nil
}

func arcsOfLists(ctx context.Context, src *source.Source) (*Arcs, error) {
	listed, err := collectLists(ctx, src)
	if err != nil {
		return nil, err
	}
	if err := memory.Check(8*int64(len(listed.Targets)), reading); err != nil {
		return nil, err
	}
	ids := countedIDs(listed.Vertices())
	arcs := &Arcs{Decimals: listed.Decimals, VertexWeights: listed.VertexWeights, From: ids, To: ids, Description: Description(src.Description())}
	arcs.Ends, arcs.Weights = make([]int32, 0, 2*len(listed.Targets)), listed.EdgeWeights
	for v := range int32(listed.Vertices()) {
		for _, u := range listed.Neighbours(v) {
			arcs.Ends = append(arcs.Ends, v, u)
		}
	}
	return arcs, nil
}
