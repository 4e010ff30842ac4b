package coarsen

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// GroupSingletons merges vertices that are alone in their clusters, which would else
// stop a graph from shrinking: those whose heaviest edge leads into the same
// cluster, such as the leaves of a full hub, and those with no edge at all. A
// group holds at most size vertices and keeps to the rules.
//
// It changes labels in place. They lie in [0, n); if the rules have kinds, each
// must be the number of a vertex of its cluster's kind, as Propagate's are.
func GroupSingletons(g *graph.Graph, labels []int32, rules Rules, size int) {
	n := len(labels)
	c := newClusters(g, labels, rules)
	counts := pages.Make[int32](n)
	parallel.Owners(rules.Threads, n, func(o *parallel.Owner) {
		for own := range o.Of(labels) {
			for _, v := range own {
				counts[labels[v]]++
			}
		}
	})
	favourites, blocks := pages.Dirty[int32](n), make([]arcs.Block, max(rules.Threads, 1))
	parallel.For(rules.Threads, n, parallel.Grain, func(worker, lo, hi int) {
		for v := lo; v < hi; v++ {
			if favourites[v] = none; counts[labels[v]] == 1 {
				favourites[v] = c.favourite(blocks[worker].Arcs(g, int32(v)))
			}
		}
	})
	open := pages.Make[int32](n + 1) // by favourite: the label, plus 1, of the group that is filling
	// The labels of a favourite's singletons are theirs alone, and so its owner's.
	parallel.Owners(rules.Threads, n, func(o *parallel.Owner) {
		for own := range o.Of(favourites) {
			for _, v := range own {
				if group := open[favourites[v]] - 1; group >= 0 && int(counts[group]) < size && c.admits(group, v) {
					c.join(group, v)
					counts[group]++
				} else {
					open[favourites[v]] = labels[v] + 1
				}
			}
		}
	})
}

// favourite is the cluster at the end of a vertex's heaviest edge, or n if it has none.
func (c *clusters) favourite(targets []int32, weights graph.Weights) int32 {
	if len(targets) == 0 {
		return int32(len(c.labels))
	}
	heaviest := 0
	for i, weight := range weights {
		if weight > weights[heaviest] {
			heaviest = i
		}
	}
	return c.labels[targets[heaviest]]
}
