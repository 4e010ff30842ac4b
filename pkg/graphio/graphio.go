// Package graphio reads graphs as people have them: in any common format,
// compression and encoding, with any text as an id. docs/formats.md has the rules.
//
// It is part of Sunder's stable API, with graph, measure and partition.
package graphio

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// Options settle what is otherwise detected. Each mirrors the flag of its name,
// and the zero value suits most files.
type Options struct {
	// Format is edgelist, csv, metis, mtx, gml, graphml, pajek, adjacency, rows, avro,
	// parquet, json, npy, npz, dimacs, gexf, lgl, tgf, matrix or transposed.
	Format string
	// Columns are the two ends and then perhaps the weight, by position from 1 or by name.
	Columns []string
	// Weighted takes the column after the ends for a weight. Unweighted ignores edge weights.
	Weighted, Unweighted bool
	// VertexWeights is the path of a table of ids, each with one or more weights.
	VertexWeights string `option:",read"`
	// IDs is "number" or "label": which name of a vertex is its id, in a format that gives it both.
	IDs string
	// Separator is tab, comma, semicolon, bar, space, :: or one character.
	Separator string
	// Header is "yes" or "no": whether the first row names the columns.
	Header string
	// Decimal is "point" or "comma": the decimal mark of weights.
	Decimal string
	// SkipBadLines counts and skips the lines that would be errors.
	SkipBadLines bool
	// Threads is the most threads to use, and 0 means every CPU.
	Threads int `option:"-"`
	// Missing is "skip" to drop the rows with an end that is empty or a word such as NA,
	// or "keep" to take such words for ids.
	Missing string
	// Vertices is the path of a table of vertices, which need not have edges. Digits
	// alone are a count n, for the ids 0 to n - 1.
	Vertices string `option:",read,count"`
	// VertexWeightColumns are the columns of Vertices that weigh them, by name or by position from 1.
	VertexWeightColumns []string
}

// A Description says how an input was read.
type Description struct {
	// Format is the value of Options.Format that names it.
	Format string `json:"format"`
	// Detected tells a person about its separator, header, encoding and compression.
	Detected string `json:"detected"`
	// Weighted reports that its edges have weights.
	Weighted bool `json:"weighted"`
	// Mirrored reports that its format lists each edge from both ends.
	Mirrored bool `json:"mirrored"`
	// Skipped counts the bad lines under Options.SkipBadLines.
	Skipped int64 `json:"skipped_lines"`
	// Unlisted counts the vertices that a table of vertices leaves out. EdgesToUnlisted counts
	// the input's edges at them, apart from loops, once for each such end.
	Unlisted        int64 `json:"unlisted_vertices,omitempty"`
	EdgesToUnlisted int64 `json:"edges_to_unlisted,omitempty"`
}

// An Input is a graph with the user's ids, and how it was read and repaired.
type Input struct {
	Graph   *graph.Graph
	IDs     *IDs
	Repairs graph.Repairs
	Description
}

// Read reads one undirected graph from files, folders of part files, globs or
// "-" for standard input. It drops direction and loops, and merges repeats.
func Read(ctx context.Context, paths []string, options Options) (*Input, error) {
	src, err := source.Open(ctx, paths, source.Options(options))
	if err != nil {
		return nil, err
	}
	defer src.Close()
	read := readEdges
	if src.Description().Mirrored {
		read = readAdjacency
	}
	return read(ctx, src, options)
}

func readEdges(ctx context.Context, src *source.Source, options Options) (*Input, error) {
	packs := packed.PolicyOf(ctx)
	edges, err := collect(ctx, src, false, options, packs)
	if err != nil {
		return nil, err
	}
	input := &Input{IDs: edges.ids[0], Description: edges.description}
	pack := packs(int64(input.IDs.Len()), edges.ends)
	if input.Graph, input.Repairs, err = graph.BuildFrom(ctx, edges.lists, input.IDs.Len(), options.Threads, false, pack); err != nil {
		return nil, err
	}
	input.Graph.Decimals, input.Graph.VertexWeights = edges.decimals, edges.vertexWeights
	return input, nil
}
