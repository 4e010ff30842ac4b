// Package coarsen shrinks a graph by merging clusters of its vertices. Every
// result is the same on any number of threads.
//
// It serves Sunder's own binaries and is not a stable API.
package coarsen

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// Number replaces labels, each in [0, len(labels)), by 0, 1, 2... in the order of
// their first use, and returns how many there are.
func Number(labels []int32) int {
	numbers := pages.Make[int32](len(labels))
	var count int32
	for v, label := range labels {
		if numbers[label] == 0 {
			count++
			numbers[label] = count
		}
		labels[v] = numbers[label] - 1
	}
	return int(count)
}

// Project gives each vertex the value of its cluster.
func Project(values, clusterOf []int32, threads int) []int32 {
	projected := pages.Make[int32](len(clusterOf))
	parallel.For(threads, len(clusterOf), 8*parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			projected[v] = values[clusterOf[v]]
		}
	})
	return projected
}

// Contract merges the vertices of each of the clusters 0..clusters-1. Weights
// add up, in every column, and edges inside a cluster vanish, so a partition of
// the result has the cut and the loads of its projection.
func Contract(g *graph.Graph, clusterOf []int32, clusters, threads int) *graph.Graph {
	return ContractBy(g, clusterOf, clusters, threads, nil)
}

// ContractBy is Contract with another way to join the weights of parallel edges,
// such as their maximum. Nil adds them.
func ContractBy(g *graph.Graph, clusterOf []int32, clusters, threads int, join func(a, b int64) int64) *graph.Graph {
	c := contraction{fine: g, clusterOf: clusterOf, join: join, threads: threads, tables: make([]sums, max(threads, 1))}
	c.coarse = &graph.Graph{
		Offsets:       pages.Make[int64](clusters + 1),
		Decimals:      g.Decimals,
		VertexWeights: make([][]int64, g.WeightColumns()),
	}
	for column := range c.coarse.VertexWeights {
		c.coarse.VertexWeights[column] = pages.Make[int64](clusters)
	}
	c.starts, c.members = Members(clusterOf, clusters)
	c.mergeArcs()
	parallel.PrefixSum(c.coarse.Offsets)
	return c.coarse
}

// Members sorts the vertices by cluster: those of cluster c are
// members[starts[c]:starts[c+1]], in rising order.
func Members(clusterOf []int32, clusters int) (starts, members []int32) {
	starts = pages.Make[int32](clusters + 2)
	for _, cluster := range clusterOf {
		starts[cluster+1]++
	}
	parallel.PrefixSum(starts)
	members = pages.Make[int32](len(clusterOf))
	for v, cluster := range clusterOf {
		members[starts[cluster+1]] = int32(v)
		starts[cluster+1]++
	}
	return starts[:clusters+1], members
}

type contraction struct {
	fine, coarse    *graph.Graph
	clusterOf       []int32
	starts, members []int32
	join            func(a, b int64) int64
	threads         int
	tables          []sums
}

// A run holds the arcs of some consecutive coarse vertices.
type run struct {
	targets []int32
	weights []int64
	offset  int
}

// mergeArcs builds the coarse arcs in waves of runs, so that only one wave is
// ever held twice. It leaves degrees in the coarse offsets.
func (c *contraction) mergeArcs() {
	const arcsPerRun, runsPerThread = 1 << 13, 24
	coarse, clusters := c.coarse, c.coarse.Vertices()
	grain := 1 + arcsPerRun*clusters/(len(c.fine.Targets)+1)
	runs := parallel.Chunks(clusters, grain)
	wave := make([]run, min(runs, runsPerThread*len(c.tables)))
	room := 0
	if runs > len(wave) {
		room = c.estimateArcs()
	}
	coarse.Targets, coarse.EdgeWeights = pages.Make[int32](room)[:0], pages.Make[int64](room)[:0]
	for first := 0; first < runs; first += len(wave) {
		wave = wave[:min(len(wave), runs-first)]
		parallel.Each(c.threads, len(wave), func(worker, i int) {
			r := run{targets: wave[i].targets[:0], weights: wave[i].weights[:0]}
			lo, hi := (first+i)*grain, min(clusters, (first+i+1)*grain)
			c.tables[worker].prefetch(c.fine, c.members[c.starts[lo]:c.starts[hi]], c.clusterOf)
			for cluster := lo; cluster < hi; cluster++ {
				c.merge(&c.tables[worker], int32(cluster), &r)
			}
			wave[i] = r
		})
		appendRuns(coarse, wave, c.threads)
	}
}

// appendRuns adds the arcs of the runs to those of g.
func appendRuns(g *graph.Graph, runs []run, threads int) {
	end := len(g.Targets)
	for i := range runs {
		runs[i].offset = end
		end += len(runs[i].targets)
	}
	g.Targets = slices.Grow(g.Targets, end-len(g.Targets))[:end]
	g.EdgeWeights = slices.Grow(g.EdgeWeights, end-len(g.EdgeWeights))[:end]
	parallel.Each(threads, len(runs), func(_, i int) {
		copy(g.Targets[runs[i].offset:], runs[i].targets)
		copy(g.EdgeWeights[runs[i].offset:], runs[i].weights)
	})
}

// estimateArcs guesses the number of coarse arcs, a little high, from the share
// of arcs that survive in a sample of the clusters.
func (c *contraction) estimateArcs() int {
	const stride, margin = 61, 1.15
	before, after := 1, 1
	for cluster := stride / 2; cluster < c.coarse.Vertices(); cluster += stride {
		before += c.gather(&c.tables[0], int32(cluster))
		after += c.tables[0].count
	}
	return int(min(margin*float64(after)/float64(before), 1) * float64(len(c.fine.Targets)))
}

// gather sums the arcs of a cluster's members into table, and counts them.
func (c *contraction) gather(table *sums, cluster int32) (arcs int) {
	members := c.members[c.starts[cluster]:c.starts[cluster+1]]
	for _, v := range members {
		arcs += c.fine.Degree(v)
	}
	table.reset(arcs, len(c.starts)-1)
	for _, v := range members {
		if targets, weights := c.fine.Arcs(v); c.join == nil {
			table.add(targets, weights, c.clusterOf)
		} else {
			table.combine(targets, weights, c.clusterOf, c.join)
		}
	}
	return arcs
}

// merge weighs one coarse vertex and appends its arcs to r.
func (c *contraction) merge(table *sums, cluster int32, r *run) {
	for column, totals := range c.coarse.VertexWeights {
		weights := c.fine.WeightColumn(column)
		for _, v := range c.members[c.starts[cluster]:c.starts[cluster+1]] {
			totals[cluster] += weights.At(int(v))
		}
	}
	c.gather(table, cluster)
	targets, weights := r.targets, r.weights
	for i := range table.count {
		if target, weight := table.at(i); target != cluster {
			targets, weights = append(targets, target), append(weights, weight)
		}
	}
	c.coarse.Offsets[cluster] = int64(len(targets) - len(r.targets))
	r.targets, r.weights = targets, weights
}
