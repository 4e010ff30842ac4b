package sunder

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// A part file without ids follows the memory engine's order of vertices. The job
// engines of the first release wrote theirs in another, if ids are texts. Nothing
// in such a file says so, but read in the wrong order it is no better than chance.

// settlePartOrder returns the parts of the vertices, given those of a file's lines.
func settlePartOrder(ctx context.Context, path string, input *graphio.Input, listed []int32) ([]int32, error) {
	order := firstReleaseOrder(input.IDs)
	if slices.IsSorted(order) {
		return listed, nil
	}
	hashed := make([]int32, len(listed))
	for line, v := range order {
		hashed[v] = listed[line]
	}
	// By chance the two counts differ by about the root of their sum.
	asListed, asHashed := innerEdges(input.Graph, listed), innerEdges(input.Graph, hashed)
	switch gain := asHashed - asListed; {
	case gain > 4*math.Sqrt(asHashed+asListed):
		progress.Note(ctx, "%s has no ids; it was read in the order in which pipes and hadoop once wrote text ids, which fits the graph far better than the usual one", path)
		return hashed, nil
	case gain > 2 && asHashed > 2*asListed:
		return nil, fault.At(path, 0, "this has no ids, and may be in the order in which pipes and hadoop once wrote text ids; give each vertex's id before its part")
	}
	progress.Note(ctx, "%s has no ids; its lines were taken for the integer ids in rising order, and then the others in the order in which the graph's file names them", path)
	return listed, nil
}

// firstReleaseOrder lists the vertices by the keys that the first release's job engines gave them.
func firstReleaseOrder(ids *graphio.IDs) []int32 {
	const textBit = 1 << 61
	order, keys := make([]int32, ids.Len()), make([]int64, ids.Len())
	var id []byte
	for v := range int32(len(order)) {
		id = ids.Append(id[:0], v)
		key, whole := lines.Integer(id)
		if !whole || key >= textBit {
			key = textBit | int64(random.HashText(0, id)%textBit)
		}
		order[v], keys[v] = v, key
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
	return order
}

// innerEdges counts the edges whose ends have the same part.
func innerEdges(g *graph.Graph, parts []int32) (count float64) {
	for v, part := range parts {
		for _, u := range g.Neighbours(int32(v)) {
			if int(u) < v && parts[u] == part && part != partition.Free {
				count++
			}
		}
	}
	return count
}
