// Package coarsen shrinks a graph by merging clusters of its vertices. Every
// result is the same on any number of threads.
//
// It serves Sunder's own binaries and is not a stable API.
package coarsen

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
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
	projected := pages.Dirty[int32](len(clusterOf))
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
	c := newContraction(g, clusterOf, clusters, threads)
	c.join = join
	return c.build(c.sample().estimate)
}

type contraction struct {
	fine, coarse    *graph.Graph
	clusterOf       []int32
	starts, members []int32
	join            func(a, b int64) int64
	sieve           *sieve // nil to keep all arcs
	threads         int
	workers         []*contractor
}

// A contractor is the scratch space of one thread.
type contractor struct {
	merger
	scales []float32
	arcs.Block
}

var spareContractors parallel.Pool[contractor]

func newContraction(g *graph.Graph, clusterOf []int32, clusters, threads int) *contraction {
	c := &contraction{fine: g, clusterOf: clusterOf, threads: threads, workers: spareContractors.Take(threads)}
	c.coarse = &graph.Graph{
		Offsets:       pages.Dirty[int64](clusters + 1),
		Decimals:      g.Decimals,
		VertexWeights: make([][]int64, g.WeightColumns()),
	}
	for column := range c.coarse.VertexWeights {
		c.coarse.VertexWeights[column] = pages.Dirty[int64](clusters)
	}
	c.starts, c.members = parallel.Group(threads, clusterOf, clusters)
	return c
}

// membersOf lists the vertices of the clusters lo..hi-1.
func (c *contraction) membersOf(lo, hi int) []int32 { return c.members[c.starts[lo]:c.starts[hi]] }

const arcsPerRun = 1 << 12

// grain is the number of clusters in a run.
func (c *contraction) grain() int { return 1 + arcsPerRun*c.coarse.Vertices()/(c.fine.ArcCount()+1) }

// build makes the coarse graph, which should have about that many arcs. It is packed if the fine one is.
func (c *contraction) build(expected int) *graph.Graph {
	const margin = 1.1
	defer spareContractors.Return(c.workers)
	arcs.Filler{
		Graph: c.coarse, Weighted: true, Packed: c.fine.Packed != nil, Room: min(int(margin*float64(expected)), c.fine.ArcCount()),
		Grain: c.grain(), Threads: c.threads, Make: c.makeRun,
	}.Fill()
	return c.coarse
}

// An arcSample holds the coarse arcs of some clusters.
type arcSample struct {
	arcs.Run
	sources []int32
	// estimate is the number of all coarse arcs, by the share that survived here.
	estimate int
}

// sample merges the arcs of evenly spaced clusters.
func (c *contraction) sample() *arcSample {
	const widestStride, fewestClusters, mostClusters = 127, 256, 1024
	clusters := c.coarse.Vertices()
	s, before := &arcSample{estimate: c.fine.ArcCount()}, 1
	if s.estimate <= 4*arcsPerRun {
		return s // too few to plan for, or to thin
	}
	stride := max(min(clusters/fewestClusters, widestStride), clusters/mostClusters) | 1
	picked, grain := parallel.Chunks(clusters, stride), 1+c.grain()/2
	runs := make([]arcs.Run, parallel.Chunks(picked, grain))
	parallel.For(c.threads, picked, grain, func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			c.makeRun(worker, i*stride, i*stride+1, &runs[lo/grain])
		}
	})
	for _, r := range runs {
		s.Targets, s.Weights = append(s.Targets, r.Targets...), append(s.Weights, r.Weights...)
	}
	for cluster := 0; cluster < clusters; cluster += stride {
		for _, v := range c.membersOf(cluster, cluster+1) {
			before += c.fine.Degree(v)
		}
		for range c.coarse.Offsets[cluster] {
			s.sources = append(s.sources, int32(cluster))
		}
	}
	s.estimate = int(float64(len(s.sources)) / float64(before) * float64(c.fine.ArcCount()))
	return s
}

// makeRun weighs the coarse vertices lo..hi-1, appends their arcs to r, and their degrees in the offsets.
func (c *contraction) makeRun(worker, lo, hi int, r *arcs.Run) {
	w, cluster := c.workers[worker], lo
	c.weigh(lo, hi)
	before := len(r.Targets)
	w.run, w.start = *r, before
	finishBefore := func(member int32) {
		for ; cluster < hi && c.starts[cluster+1] <= member; cluster++ {
			c.coarse.Offsets[cluster] = int64(w.finish())
		}
	}
	member := c.starts[lo]
	finishBefore(member)
	for block := range arcs.Blocks(c.fine, c.membersOf(lo, hi)) {
		w.Load(c.fine, block)
		ends := w.Look(c.clusterOf)
		for i := 0; i < len(block); {
			count := min(int(c.starts[cluster+1]-member), len(block)-i)
			first, end := w.Start(i), w.Start(i+count)
			w.add(int32(cluster), ends[first:end], w.WeightsIn(first, end), c.join)
			i, member = i+count, member+int32(count)
			finishBefore(member)
		}
	}
	if *r, w.run = w.run, (arcs.Run{}); c.sieve != nil {
		targets := r.Targets[before:]
		kept := before + c.sieve.thin(int32(lo), c.coarse.Offsets[lo:hi], targets, r.Weights[before:], arcs.Gather(&w.scales, c.sieve.scales, targets))
		r.Targets, r.Weights = r.Targets[:kept], r.Weights[:kept]
	}
}

func (c *contraction) weigh(lo, hi int) {
	for column, totals := range c.coarse.VertexWeights {
		weights := c.fine.WeightColumn(column)
		for cluster := lo; cluster < hi; cluster++ {
			members := c.membersOf(cluster, cluster+1)
			total := int64(len(members))
			if weights != nil {
				total = 0
				for _, v := range members {
					total += weights[v]
				}
			}
			totals[cluster] = total
		}
	}
}
