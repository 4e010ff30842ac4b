package coarsen

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// Rules say which vertices may share a cluster.
type Rules struct {
	// Caps holds the most that a cluster may weigh, for each column of vertex
	// weights. A vertex above a cap stays alone.
	Caps []int64
	// Kinds, if not nil, keeps vertices of different kinds apart.
	Kinds []int32

	Seed    uint64
	Threads int
}

// clusters is a clustering in the making. A label is the number of a vertex,
// which need not be in the cluster.
type clusters struct {
	Rules
	g       *graph.Graph
	labels  []int32
	columns []column
}

type column struct {
	weights graph.Weights // by vertex
	loads   []int64       // by label
	cap     int64
}

func newClusters(g *graph.Graph, labels []int32, rules Rules) *clusters {
	c := &clusters{Rules: rules, g: g, labels: labels}
	for i, limit := range rules.Caps {
		c.columns = append(c.columns, column{g.WeightColumn(i), pages.Make[int64](len(labels)), limit})
	}
	parallel.Owners(rules.Threads, len(labels), func(o *parallel.Owner) {
		for own := range o.Of(labels) {
			for _, v := range own {
				c.shift(labels[v], v, 1)
			}
		}
	})
	return c
}

// newSingletons is newClusters with each vertex alone.
func newSingletons(g *graph.Graph, rules Rules) *clusters {
	c := &clusters{Rules: rules, g: g, labels: pages.Dirty[int32](g.Vertices())}
	for i, limit := range rules.Caps {
		c.columns = append(c.columns, column{g.WeightColumn(i), pages.Dirty[int64](len(c.labels)), limit})
	}
	parallel.For(rules.Threads, len(c.labels), 16*parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			c.labels[v] = int32(v)
		}
		for _, column := range c.columns {
			for v := lo; v < hi; v++ {
				column.loads[v] = column.weights.At(v)
			}
		}
	})
	return c
}

// Singletons returns the labels that leave each of n vertices alone.
func Singletons(n int) []int32 {
	labels := pages.Make[int32](n)
	for v := range labels {
		labels[v] = int32(v)
	}
	return labels
}

// admits reports whether v, which is not in the cluster, may join it.
func (c *clusters) admits(label, v int32) bool {
	for i := range c.columns {
		if column := &c.columns[i]; column.loads[label]+column.weights.At(int(v)) > column.cap {
			return false
		}
	}
	return c.Kinds == nil || c.Kinds[label] == c.Kinds[v]
}

func (c *clusters) join(label, v int32) {
	c.shift(c.labels[v], v, -1)
	c.shift(label, v, 1)
	c.labels[v] = label
}

// shift adds the weight of v to a cluster, or with a sign of -1 takes it away.
func (c *clusters) shift(label, v int32, sign int64) {
	for i := range c.columns {
		column := &c.columns[i]
		column.loads[label] += sign * column.weights.At(int(v))
	}
}
