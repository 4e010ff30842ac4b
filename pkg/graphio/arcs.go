package graphio

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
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
	if src.Description().Mirrored {
		return arcsOfLists(ctx, src, options)
	}
	return arcsOfEdges(ctx, src, false, options)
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
	return arcsOfEdges(ctx, src, true, options)
}

func arcsOfEdges(ctx context.Context, src *source.Source, twoSided bool, options Options) (*Arcs, error) {
	edges, err := collect(ctx, src, twoSided, options, packed.Never)
	if err == nil {
		err = memory.Check(edges.bytesToBuild()+24*int64(edges.ids[0].Len()), reading)
	}
	if err != nil {
		return nil, err
	}
	arcs := &Arcs{Decimals: edges.decimals, VertexWeights: edges.vertexWeights, From: edges.ids[0], To: edges.ids[1], Description: edges.description}
	if edges.held != nil {
		arcs.Ends = edges.held.Ends
	} else {
		arcs.Ends = edges.allEnds()
	}
	if arcs.Weighted {
		arcs.Weights = make([]int64, 0, edges.ends/2)
	}
	for _, list := range edges.lists {
		arcs.Weights = append(arcs.Weights, list.Weights...)
	}
	return arcs, nil
}

func arcsOfLists(ctx context.Context, src *source.Source, options Options) (*Arcs, error) {
	input, err := collectLists(ctx, src, options, &edgeLists{packs: packed.Never})
	if err != nil {
		return nil, err
	}
	listed := input.Graph
	if err := memory.Check(8*int64(len(listed.Targets)), reading); err != nil {
		return nil, err
	}
	arcs := &Arcs{Decimals: listed.Decimals, VertexWeights: listed.VertexWeights, From: input.IDs, To: input.IDs, Description: input.Description}
	arcs.Ends, arcs.Weights = endsOfLists(listed), listed.EdgeWeights
	return arcs, nil
}
