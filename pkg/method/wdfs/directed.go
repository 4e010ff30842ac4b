package wdfs

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// Cycles counts the strongly connected components of more than one vertex.
type Cycles struct {
	All int64 `json:"cycles"`
	// Split counts those that the bounds did not leave in one cluster.
	Split int64 `json:"split_cycles"`
	// Longest is the number of vertices in the largest.
	Longest int64 `json:"largest_cycle"`
}

// The ways in which an arc of the undirected graph was given.
const (
	outward = 1 << iota
	inward
)

// A digraph is an undirected graph that remembers its directions.
type digraph struct {
	*graph.Graph
	ways       []uint8 // by arc
	components []int32 // by vertex: its strongly connected component
	sizes      []int64 // by component
}

func clusterDirected(ctx context.Context, g *graph.Graph, ends []int32, o Options) ([]int32, *Cycles) {
	progress.Phase(ctx, "ordering")
	d := &digraph{Graph: g, ways: make([]uint8, len(g.Targets))}
	for i, from := range ends {
		if at, found := slices.BinarySearch(g.Neighbours(from), ends[i^1]); found {
			d.ways[g.Offsets[from]+int64(at)] |= outward << (i & 1)
		}
	}
	order := d.sort(ctx, o.Seed)
	if ctx.Err() != nil {
		return nil, nil
	}
	progress.Phase(ctx, "cutting")
	clusters := d.cut(order, o.Bounds)
	d.moveSingles(ctx, order, clusters, o.Size)
	return clusters, new(d.countCycles(order, clusters))
}

// follow lists the children along arcs of one way. The order is read backwards, so
// that the heaviest edge, which is taken last, leads to the next vertex in it. For
// the same reason leaves go last here.
func (d *digraph) follow(way uint8) func([]child, int32, []bool) []child {
	return func(stack []child, v int32, seen []bool) []child {
		targets, weights := d.Arcs(v)
		for i, u := range targets {
			if d.ways[d.Offsets[v]+int64(i)]&way == 0 || seen[u] {
				continue
			}
			c := child{rank: weights.At(i), affinity: float32(d.Degree(u)), vertex: u}
			if d.Degree(u) == 1 {
				c.rank = math.MaxInt64
			}
			stack = append(stack, c)
		}
		return stack
	}
}

// sort finds the components by Kosaraju's two searches. It returns the vertices
// component by component, so that arcs between components lead forwards.
func (d *digraph) sort(ctx context.Context, seed uint64) []int32 {
	finished := search(ctx, rotated(d.Vertices(), seed), d.follow(outward)).order
	slices.Reverse(finished)
	trees := search(ctx, finished, d.follow(inward))
	d.components, d.sizes = make([]int32, d.Vertices()), []int64{0}
	for _, v := range trees.order {
		last := len(d.sizes) - 1
		d.components[v] = int32(last)
		if d.sizes[last]++; trees.parents[v] == none {
			d.sizes = append(d.sizes, 0)
		}
	}
	return trees.order
}

// cut cuts the order into clusters. It keeps whole each component that fits one:
// in this order if it can, else in one that packs tighter, and else not.
func (d *digraph) cut(order []int32, b Bounds) []int32 {
	atomOf, atoms := d.atoms(order, b.Size)
	if clusters := cutRuns(d.Graph, atomOf, atoms, b); clusters != nil {
		return clusters
	}
	if clusters := cutRuns(d.Graph, coarsen.Project(d.pack(atomOf, atoms, b.Size), atomOf, 1), atoms, b); clusters != nil {
		return clusters
	}
	atomOf, atoms = d.atoms(order, 1)
	return cutRuns(d.Graph, atomOf, atoms, b)
}

// atoms numbers, along the order, the components of at most that size and each
// vertex of the larger ones.
func (d *digraph) atoms(order []int32, size int64) (atomOf []int32, atoms int) {
	atomOf = make([]int32, len(order))
	for i, v := range order {
		if component := d.components[v]; i == 0 || component != d.components[order[i-1]] || d.sizes[component] > size {
			atoms++
		}
		atomOf[v] = int32(atoms - 1)
	}
	return atomOf, atoms
}

func (d *digraph) countCycles(order, clusters []int32) Cycles {
	var cycles Cycles
	for len(order) > 0 {
		size := d.sizes[d.components[order[0]]]
		if size > 1 {
			cycles.All, cycles.Longest = cycles.All+1, max(cycles.Longest, size)
		}
		if slices.ContainsFunc(order[:size], func(v int32) bool { return clusters[v] != clusters[order[0]] }) {
			cycles.Split++
		}
		order = order[size:]
	}
	return cycles
}
