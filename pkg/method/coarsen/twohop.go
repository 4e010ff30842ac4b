package coarsen

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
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
	for _, label := range labels {
		counts[label]++
	}
	const notAlone = -1
	favourites := pages.Make[int32](n)
	parallel.For(rules.Threads, n, parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			favourites[v] = notAlone
			if counts[labels[v]] == 1 {
				favourites[v] = c.favourite(int32(v))
			}
		}
	})
	open := pages.Make[int32](n + 1) // by favourite: the label, plus 1, of the group that is filling
	for v, favourite := range favourites {
		if favourite == notAlone {
			continue
		}
		if group := open[favourite] - 1; group >= 0 && int(counts[group]) < size && c.admits(group, int32(v)) {
			c.join(group, int32(v))
			counts[group]++
		} else {
			open[favourite] = labels[v] + 1
		}
	}
}

// favourite is the cluster at the end of v's heaviest edge, or n if it has none.
func (c *clusters) favourite(v int32) int32 {
	targets, weights := c.g.Arcs(v)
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
