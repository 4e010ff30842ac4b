package graph

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// BuildFrom is Build for Sunder's own readers, and no part of the stable API. Mirrored
// lists should give each edge from both ends. With pack, the graph is packed, and
// its arcs are never all held in any other form.
func BuildFrom(ctx context.Context, lists []packed.Edges, vertices, threads int, mirrored, pack bool) (*Graph, Repairs, error) {
	if vertices < 0 || vertices > MaxVertices {
		return nil, Repairs{}, fault.New("a graph in memory holds 0 to %d vertices, not %d; use the pipes or hadoop engine", MaxVertices, vertices)
	}
	var arcBytes, listBytes int64
	for _, list := range lists {
		arcBytes, listBytes = arcBytes+4*int64(list.Len())+16*int64(len(list.Weights)), listBytes+list.Bytes()
	}
	if pack { // a window and what is kept of it, and the lists again from their other ends
		arcBytes = 2*arcBytes/windows + min(2*listBytes, arcBytes/2)
	}
	if err := memory.Check(16*int64(vertices)+arcBytes, "building the graph"); err != nil {
		return nil, Repairs{}, err
	}
	b := builder{lists: lists, threads: parallel.Threads(threads), mirrored: mirrored}
	offsets, err := b.count(vertices)
	if err != nil {
		return nil, Repairs{}, err
	}
	var g *Graph
	if pack {
		g, err = b.pack(ctx, offsets)
	} else {
		g = b.window(0, offsets)
	}
	// Each edge was merged from both ends.
	return g, Repairs{b.repairs.Loops, b.repairs.Repeats / 2, b.repairs.Reversed / 2, b.repairs.OneWay / 2}, err
}

// windows is the number of passes that a packed graph is built in.
const windows = 6

// pack builds the arcs of a window of vertices at a time. It takes over the offsets of the unmerged arcs.
func (b *builder) pack(ctx context.Context, offsets []int64) (*Graph, error) {
	vertices := len(offsets) - 1
	g, room := &Graph{Offsets: offsets, Packed: packed.NewLists(vertices, b.weighted)}, offsets[vertices]/windows+1
	encoders := make([]packed.Encoder, b.threads)
	for first, end := 0, 0; first < vertices; first = end {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		length, _ := slices.BinarySearch(offsets[first:vertices], offsets[first]+room)
		end = first + length
		local := pages.Dirty[int64](length + 1)
		for i := range local {
			local[i] = offsets[first+i] - offsets[first]
		}
		window := b.window(int32(first), local)
		parallel.For(b.threads, length, 1+16*parallel.Grain*length/(window.ArcCount()+length), func(worker, lo, hi int) {
			e := encoders[worker] // a copy shares no cache line
			for v := lo; v < hi; v++ {
				targets, weights := window.Arcs(int32(v))
				e.Add(int32(first+v), targets, weights)
				offsets[first+v] = int64(len(targets))
			}
			e.Store(g.Packed, first+lo)
			encoders[worker] = e
		})
	}
	offsets[vertices] = 0
	parallel.LongPrefixSum(b.threads, offsets)
	return g, nil
}
