package vertexcut

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
)

// A Hasher places an edge by its ends alone: it is BiCut, Grid or Hash.
type Hasher struct {
	seed    uint64
	k       int
	end     int   // BiCut's favourite end: 1 for the lower, 2 for the higher
	columns int32 // of Grid's square
}

// NewHasher takes settled options of an algorithm that hashes.
func NewHasher(o Options) Hasher {
	h := Hasher{seed: o.Seed, k: o.K}
	switch {
	case o.Algorithm == Grid:
		h.columns = int32(math.Ceil(math.Sqrt(float64(o.K))))
	case o.Favourite == Left:
		h.end = 1
	case o.Favourite == Right:
		h.end = 2
	}
	return h
}

// Part is the part of the edge between u and v, in either order.
func (h Hasher) Part(u, v int64) int32 {
	low, high := min(u, v), max(u, v)
	switch {
	case h.end == 1:
		return hashing.Part(h.seed, low, h.k)
	case h.end == 2:
		return hashing.Part(h.seed, high, h.k)
	case h.columns > 0:
		return h.crossing(low, high)
	default:
		return hashing.Part(random.Hash(h.seed, low), high, h.k)
	}
}

// crossing lays the parts out in rows and hashes each end to a cell. The edge goes
// where the row of one meets the column of the other, so a vertex has copies in
// one row and one column only. If the last row is short, one of the two crossings
// may be missing, but never both.
func (h Hasher) crossing(low, high int64) int32 {
	a, b := hashing.Part(h.seed, low, h.k), hashing.Part(h.seed, high, h.k)
	if random.Hash(random.Hash(h.seed, low), high)&1 == 1 {
		a, b = b, a
	}
	if part := a - a%h.columns + b%h.columns; int(part) < h.k {
		return part
	}
	return b - b%h.columns + a%h.columns
}

func hashEdges(g *graph.Graph, o Options, parts []int32) {
	hasher := NewHasher(o)
	parallel.For(o.Threads, g.Vertices(), parallel.Grain, func(_, lo, hi int) {
		for u := lo; u < hi; u++ {
			for arc := g.Offsets[u]; arc < g.Offsets[u+1]; arc++ {
				parts[arc] = hasher.Part(int64(u), int64(g.Targets[arc]))
			}
		}
	})
}
