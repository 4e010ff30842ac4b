// Package vertexcut gives each edge of a graph a part, so that few vertices need
// a copy in more than one.
//
// It serves Sunder's own binaries and is not a stable API.
package vertexcut

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// The algorithms.
const (
	Refined  = "refined"
	BiFennel = "bifennel"
	Aweto    = "aweto"
	BiCut    = "bicut"
	Grid     = "grid"
	HDRF     = "hdrf"
	Hash     = "hash"
)

// Algorithms lists the values of Options.Algorithm.
var Algorithms = []string{Refined, BiFennel, Aweto, BiCut, Grid, HDRF, Hash}

// The sides of a two-sided graph.
const (
	Left  = "left"
	Right = "right"
)

// Options say what partition is wanted.
type Options struct {
	K         int
	Algorithm string
	// OneSided says that both ends of an edge are vertices of one kind.
	OneSided bool
	// Favourite is the side whose vertices keep their edges together. Empty means
	// the side with more vertices.
	Favourite string
	// Imbalance bounds a part's edges by floor((1 + Imbalance) * ceil(edges / K)).
	Imbalance float64
	// Seed decides every random choice, and Threads decides none.
	Seed    uint64
	Threads int `json:"-"`
}

// HasFavourite reports whether the algorithm keeps one side's vertices whole.
func (o Options) HasFavourite() bool {
	return !slices.Contains([]string{Grid, HDRF, Hash}, o.Algorithm)
}

// Hashes reports whether the algorithm places edges by hashing, and so keeps no bound.
func (o Options) Hashes() bool { return slices.Contains([]string{BiCut, Grid, Hash}, o.Algorithm) }

// Check reports what is wrong with the options, as far as that can be told
// without the graph.
func (o Options) Check() error {
	switch {
	case o.K < 1 || o.K > math.MaxInt32:
		return fault.New("k is %d; ask for 1 part or more, and no more than there are edges", o.K)
	case !(o.Imbalance >= 0) || math.IsInf(o.Imbalance, 1):
		return fault.New("the imbalance is %v; give a number of 0 or more, such as 0.03", o.Imbalance)
	case !slices.Contains(Algorithms, o.Algorithm):
		return fault.New("there is no algorithm %s for edges; choose one of %s", spelling.Quote(o.Algorithm, Algorithms...), strings.Join(Algorithms, ", "))
	case o.Favourite != "" && o.Favourite != Left && o.Favourite != Right:
		return fault.New("there is no side %s; --favourite takes left or right", spelling.Quote(o.Favourite, Left, Right))
	case o.OneSided && o.HasFavourite():
		return fault.New("%s needs two sides; drop --one-sided, or use --algorithm hdrf, grid or hash", o.Algorithm)
	case o.Favourite != "" && !o.HasFavourite():
		return fault.New("%s has no favourite side; drop --favourite, or use --algorithm refined, bifennel, aweto or bicut", o.Algorithm)
	}
	return nil
}

// Settle checks the options against a graph with that many edges, and with that
// many vertices on each side. It picks the favourite side if that was left open.
func (o *Options) Settle(edges, left, right int64) error {
	if int64(o.K) > edges {
		return fault.New("k is %d but the graph has %d edges; no part may be empty, so ask for at most %d", o.K, edges, edges)
	}
	if o.Favourite == "" && o.HasFavourite() {
		o.Favourite = Left
		if right > left {
			o.Favourite = Right
		}
	}
	return o.Check()
}

// Limit is the most edges that a part may hold.
func (o Options) Limit(edges int64) int64 { return balance.Limits(edges, o.K, o.Imbalance, nil)[0] }

// Bytes is about the memory that Partition needs beside the graph.
func (o Options) Bytes(g *graph.Graph) int64 {
	perVertex, perEdge := int64(50), int64(28)
	if o.Hashes() {
		perVertex, perEdge = 0, 8
	} else if o.Algorithm == Refined {
		perVertex, perEdge = 110, 64
	}
	return perVertex*int64(g.Vertices()) + perEdge*g.Edges()
}

// A Result is a partition of edges.
type Result struct {
	// Parts holds the part of each arc. Both arcs of an edge have the same.
	Parts []int32
	// Favourite is the favourite side, or empty if the algorithm has none.
	Favourite string
}

// Partition places the edges of g, whose neighbours must be in rising order. The
// vertices below left are the left side; left is 0 for a one-sided graph. Unless the
// algorithm hashes, no part is empty or above the limit.
func Partition(ctx context.Context, g *graph.Graph, left int, o Options) (Result, error) {
	if err := o.Settle(g.Edges(), withEdges(g, 0, left), withEdges(g, left, g.Vertices())); err != nil {
		return Result{}, err
	}
	o.Threads = parallel.Threads(o.Threads)
	parts := pages.Make[int32](len(g.Targets))
	switch {
	case o.Hashes():
		hashEdges(g, o, parts)
	case o.Algorithm == HDRF:
		streamEdges(ctx, g, o, parts)
	default:
		placeFavourites(ctx, g, left, o, parts)
	}
	return Result{parts, o.Favourite}, ctx.Err()
}

func withEdges(g *graph.Graph, lo, hi int) (vertices int64) {
	for v := lo; v < hi; v++ {
		vertices += int64(min(g.Degree(int32(v)), 1))
	}
	return vertices
}

// unset marks an arc whose part is still to be copied from its reverse.
const unset = -1

// mirror gives each unset arc the part of its reverse, which must be set. Most
// reverses start at a vertex whose arcs all have one part, and need no search.
func mirror(g *graph.Graph, parts []int32, threads int) {
	common := pages.Make[int32](g.Vertices())
	parallel.For(threads, len(common), parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			common[v] = unset
			if own := parts[g.Offsets[v]:g.Offsets[v+1]]; len(own) > 0 && slices.Min(own) == slices.Max(own) {
				common[v] = own[0]
			}
		}
	})
	parallel.For(threads, len(common), parallel.Grain, func(_, lo, hi int) {
		for u := int32(lo); u < int32(hi); u++ {
			for arc := g.Offsets[u]; arc < g.Offsets[u+1]; arc++ {
				if parts[arc] != unset {
					continue
				}
				v := g.Targets[arc]
				if parts[arc] = common[v]; common[v] == unset {
					reverse, _ := slices.BinarySearch(g.Neighbours(v), u)
					parts[arc] = parts[g.Offsets[v]+int64(reverse)]
				}
			}
		}
	})
}
