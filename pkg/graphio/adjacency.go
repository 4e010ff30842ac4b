package graphio

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// readAdjacency reads a METIS file straight into the graph's arrays or, if it is to be packed, as edges.
func readAdjacency(ctx context.Context, src *source.Source, options Options) (*Input, error) {
	edges := edgeLists{packs: packed.PolicyOf(ctx)}
	input, err := collectLists(ctx, src, options, &edges)
	if err != nil {
		return nil, err
	}
	listed := input.Graph
	if edges.packing {
		input.Graph, input.Repairs, err = graph.BuildFrom(ctx, edges.lists, listed.Vertices(), options.Threads, true, true)
	} else {
		input.Graph, input.Repairs, err = graph.FromAdjacency(listed.Offsets, listed.Targets, listed.EdgeWeights, options.Threads)
	}
	if err != nil {
		return nil, err
	}
	input.Graph.Decimals, input.Graph.VertexWeights = listed.Decimals, listed.VertexWeights
	return input, nil
}

// collectLists returns the lists as they are, which may not yet make a valid graph. If
// they are to be packed, their arcs go to edges and not to the graph.
func collectLists(ctx context.Context, src *source.Source, options Options, edges *edgeLists) (*Input, error) {
	var l listing
	held := src.Held()
	g, err := readLists(ctx, src, edges, func(batch *source.Batch) error {
		for i := 0; i < len(batch.Ends); i += 2 {
			l.vertices = append(l.vertices, batch.Ends[i]-1)
		}
		l.weights = append(l.weights, batch.VertexWeights...)
		held.Add(batch)
		return nil
	})
	if err != nil {
		return nil, err
	}
	input := &Input{Graph: g, IDs: countedIDs(g.Vertices())}
	input.Description = l.describe(ctx, src, input.IDs, func(listed []bool) (count int64) {
		for v, found := range listed {
			if !found {
				count += int64(g.Degree(int32(v)))
			}
		}
		return count
	})
	if held != nil {
		held.Listed = l.vertices
		if err := holdLists(held, input); err != nil {
			return nil, err
		}
	}
	g.VertexWeights, err = l.vertexWeights(ctx, options, input.IDs, g.VertexWeights)
	return input, err
}

// holdLists makes a row of each neighbour.
func holdLists(held *source.Held, input *Input) error {
	const bytesPerRow = 40
	g := input.Graph
	if err := memory.Check(bytesPerRow*int64(len(g.Targets)), reading); err != nil {
		return err
	}
	held.Ends = endsOfLists(g)
	var edge source.Record
	var row []byte
	for first := 0; first < len(g.Targets); first += parallel.Grain {
		var batch source.Batch
		for arc := first; arc < min(first+parallel.Grain, len(g.Targets)); arc++ {
			edge.From, edge.To = input.IDs.Append(edge.From[:0], held.Ends[2*arc]), input.IDs.Append(edge.To[:0], g.Targets[arc])
			edge.Weight = float64(graph.Weights(g.EdgeWeights).At(arc)) / math.Pow10(g.Decimals)
			row = source.AppendMadeUpRow(row[:0], edge, input.Weighted)
			batch.Rows.Add(row)
		}
		held.Add(&batch)
	}
	return nil
}

func endsOfLists(g *graph.Graph) []int32 {
	ends := make([]int32, 0, 2*len(g.Targets))
	for v := range int32(g.Vertices()) {
		for _, u := range g.Neighbours(v) {
			ends = append(ends, v, u)
		}
	}
	return ends
}

func readLists(ctx context.Context, src *source.Source, edges *edgeLists, listed func(*source.Batch) error) (*graph.Graph, error) {
	g := &graph.Graph{Offsets: []int64{0}}
	weighted := src.Description().Weighted
	var weights weightScaler
	err := src.Lists(func(lists *source.Lists) (err error) {
		// A line takes a byte or more.
		if g.Offsets, err = reserve(g.Offsets, len(lists.Degrees), lists.Claimed.Vertices+1, lists.Bytes); err != nil {
			return err
		}
		if g.Vertices() == 0 {
			edges.packing = edges.packs(lists.Claimed.Vertices, lists.Claimed.Targets)
		}
		if edges.packing {
			err = addEdges(edges, int32(g.Vertices()), lists, &weights)
		} else {
			err = addArcs(g, lists, weighted, &weights)
		}
		if err != nil {
			return err
		}
		if g.VertexWeights == nil && lists.Columns > 0 {
			g.VertexWeights = make([][]int64, lists.Columns)
		}
		for v, degree := range lists.Degrees {
			g.Offsets = append(g.Offsets, g.Offsets[len(g.Offsets)-1]+int64(degree))
			for c := range g.VertexWeights {
				g.VertexWeights[c] = append(g.VertexWeights[c], lists.VertexWeights[v*lists.Columns+c])
			}
		}
		return nil
	}, listed)
	if err != nil {
		return nil, err
	}
	g.Decimals = weights.settle(ctx, slices.Values(slices.AppendSeq([][]int64{g.EdgeWeights}, edges.allWeights)))
	return g, checkTotals(g.VertexWeights)
}

func addArcs(g *graph.Graph, lists *source.Lists, weighted bool, weights *weightScaler) (err error) {
	// A neighbour takes two bytes or more, and so does its weight.
	if g.Targets, err = reserve(g.Targets, len(lists.Targets), lists.Claimed.Targets, lists.Bytes/2); err == nil && weighted {
		g.EdgeWeights, err = reserve(g.EdgeWeights, len(lists.Targets), lists.Claimed.Targets, lists.Bytes/4)
	}
	if err == nil {
		g.Targets, g.EdgeWeights = append(g.Targets, lists.Targets...), weights.holdAll(g.EdgeWeights, lists.Weights)
	}
	return err
}

// addEdges adds an edge for each arc of the vertices from first on.
func addEdges(edges *edgeLists, first int32, lists *source.Lists, weights *weightScaler) error {
	ends, targets := edges.spare[:0], lists.Targets
	for i, degree := range lists.Degrees {
		for _, u := range targets[:degree] {
			ends = append(ends, first+int32(i), u)
		}
		targets = targets[degree:]
	}
	before := edges.bytesToBuild()
	if edges.append(ends, weights.holdAll(nil, lists.Weights)); before/checkInterval == edges.bytesToBuild()/checkInterval {
		return nil
	}
	return memory.Check(edges.bytesToBuild(), "the part of the graph read so far")
}

// reserve makes room for more values. It aims at the claimed size, which spares
// an honest file any copy, but never passes what the file's own size could fill
// or four times what has been read.
func reserve[T int32 | int64](values []T, more int, claimed, possible int64) ([]T, error) {
	needed := int64(len(values) + more)
	if needed <= int64(cap(values)) {
		return values, nil
	}
	size := max(4*needed, possible)
	if needed <= claimed {
		size = min(size, claimed)
	} else {
		size = needed + needed/4
	}
	bytes := size * 8
	if _, narrow := any(values).([]int32); narrow {
		bytes /= 2
	}
	if err := memory.Check(bytes, reading); err != nil {
		return nil, err
	}
	return append(pages.Dirty[T](int(size))[:0], values...), nil
}
