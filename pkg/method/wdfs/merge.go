package wdfs

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// A round is one search of a graph, and the merges along its forest.
type round struct {
	*graph.Graph
	// By vertex: what it holds of the input's vertices, and of its edge weight.
	sizes, volumes []int64
	totalVolume    float64
	most           int64 // vertices in a cluster
	onInput        bool
	paperRule      bool
	threads        int
}

// affinity is the modularity that the merge of an edge's ends would gain, in units of
// edge weight, for the volume that it takes up. It is 0 if they may not merge.
func (r *round) affinity(u, v int32, weight int64) float32 {
	a, b := float64(r.volumes[u]), float64(r.volumes[v])
	gain := float64(weight) - a*b/r.totalVolume
	if gain <= 0 || r.sizes[u]+r.sizes[v] > r.most {
		return 0
	}
	return float32(gain / math.Sqrt(a*b))
}

// appendChildren ranks leaves first. The others follow by the lightest edge on the
// input, and by affinity alone on a merged graph. The paper's rule knows no affinity.
func (r *round) appendChildren(stack []child, v int32, seen []bool) []child {
	targets, weights := r.Arcs(v)
	for i, u := range targets {
		if seen[u] {
			continue
		}
		c := child{vertex: u}
		if !r.paperRule {
			c.affinity = r.affinity(v, u, weights.At(i))
		}
		if r.Degree(u) == 1 {
			c.rank = -1
		} else if r.onInput || r.paperRule {
			c.rank = weights.At(i)
		}
		stack = append(stack, c)
	}
	return stack
}

// prefersParent reports for each vertex whether it has no higher affinity than that to its parent.
// The search reaches many a vertex by a poor edge, and a later round will do better.
func (r *round) prefersParent(f forest) []bool {
	prefersParent := make([]bool, r.Vertices())
	parallel.For(r.threads, r.Vertices(), parallel.Grain, func(_, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			var best, toParent float32
			targets, weights := r.Arcs(v)
			for i, u := range targets {
				affinity := r.affinity(v, u, weights.At(i))
				if best = max(best, affinity); u == f.parents[v] {
					toParent = affinity
				}
			}
			prefersParent[v] = toParent > 0 && toParent == best
		}
	})
	return prefersParent
}

// merge walks the forest in post-order, and returns a label for each vertex. A
// vertex that no child has joined is a leaf of what remains of the forest, and joins
// its parent. If the parent is full and there are too many clusters, leaves join
// their siblings. Either way the forest's edges still form a forest.
func (r *round) merge(ctx context.Context, roots []int32, tooMany bool) []int32 {
	f := search(ctx, roots, r.appendChildren)
	if r.paperRule {
		return r.pairLeaves(f)
	}
	prefersParent, labels := r.prefersParent(f), coarsen.Singletons(r.Vertices())
	sizes := slices.Clone(r.sizes)
	joined := make([]bool, len(labels))
	siblings := make([]int32, len(labels)) // by parent: the leaf, plus 1, that others may join
	for _, v := range f.order {
		parent := f.parents[v]
		if parent == none {
			continue
		}
		switch sibling, fits := siblings[parent]-1, sizes[v]+sizes[parent] <= r.most; {
		case joined[v]: // no longer a leaf
		case fits && prefersParent[v]:
			labels[v], sizes[parent], joined[parent] = parent, sizes[parent]+sizes[v], true
		case fits || !tooMany || r.Degree(v) > 1: // left to a later round
		case sibling >= 0 && sizes[v]+sizes[sibling] <= r.most:
			labels[v], sizes[sibling] = sibling, sizes[sibling]+sizes[v]
		default:
			siblings[parent] = v + 1
		}
	}
	return labels
}

// pairLeaves is the paper's merge. In post-order, leaves of one parent join in
// pairs, and a leaf that is left single joins the parent.
func (r *round) pairLeaves(f forest) []int32 {
	labels, single := coarsen.Singletons(r.Vertices()), slices.Repeat([]int32{none}, r.Vertices())
	fit := func(u, v int32) bool { return u != none && r.sizes[u]+r.sizes[v] <= r.most }
	for _, v := range f.order {
		switch parent := f.parents[v]; {
		case fit(single[v], v):
			labels[single[v]] = v
		case parent == none:
		case fit(single[parent], v):
			labels[v], single[parent] = single[parent], none
		case single[parent] == none || r.sizes[v] < r.sizes[single[parent]]:
			single[parent] = v
		}
	}
	return labels
}
