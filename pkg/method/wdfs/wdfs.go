// Package wdfs clusters a graph along a weighted depth-first forest, after Das,
// Leopold, Ghosh and Das, within bounds on the number and the size of the clusters.
//
// It serves Sunder's own binaries and is not a stable API.
package wdfs

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// Merging ends after two rounds in a row that each remove no more than one cluster in 50.
const mostIdleRounds, idleShare = 2, 50

// Options say what clusters are wanted.
type Options struct {
	Bounds
	// Directed keeps the order of the arcs.
	Directed bool
	// PaperRule merges by the forest's shape alone, with no regard to modularity. The
	// graph must be undirected.
	PaperRule bool `json:",omitempty"`
	// Seed decides every random choice, and Threads decides none.
	Seed    uint64
	Threads int `json:"-"`
}

// An Outline describes a clustering.
type Outline struct {
	Bounds
	Count int `json:"clusters"`
	// Largest counts the vertices of the largest cluster.
	Largest int64 `json:"largest_cluster"`
	// Cycles is nil unless the graph is directed.
	*Cycles
}

// Run settles the bounds, and returns the cluster of each vertex of g, numbered from
// 0 without gaps. The vertices must have no weights.
//
// If o.Directed is set, ends holds the pairs of a source and a target from which
// graph.Build made g. No arc then leads to a cluster with a lower number, except
// inside the cycles that are counted as split.
func Run(ctx context.Context, g *graph.Graph, ends []int32, o Options) (clusters []int32, outline Outline, err error) {
	if o.Bounds, err = o.Settle(int64(g.Vertices())); err != nil || g.Vertices() == 0 {
		return nil, outline, err
	}
	if outline.Bounds = o.Bounds; o.Directed {
		clusters, outline.Cycles = clusterDirected(ctx, g, ends, o)
	} else {
		clusters = Cluster(ctx, g, o)
	}
	if err := ctx.Err(); err != nil {
		return nil, outline, err
	}
	outline.Count = int(slices.Max(clusters)) + 1
	outline.Largest = slices.Max(balance.LoadsOf(g, clusters, outline.Count)[0])
	return clusters, outline, nil
}

// Bytes is about the memory that Run needs beside the graph.
func Bytes(g *graph.Graph) int64 { return 90*int64(g.Vertices()) + 80*g.Edges() }

// Cluster is Run for an undirected graph whose vertices stand for as many as they
// weigh. The bounds must be settled and have room, as WithRoomFor gives them. It
// returns nil if ctx ends.
func Cluster(ctx context.Context, g *graph.Graph, o Options) []int32 {
	clusterOf, top := grow(ctx, g, o)
	if ctx.Err() != nil {
		return nil
	}
	if int64(top.Vertices()) <= o.Clusters {
		return clusterOf
	}
	progress.Figure(ctx, "surplus_clusters", int64(top.Vertices())-o.Clusters)
	if homes := absorbSmallest(top, o.Bounds); homes != nil {
		progress.Note(ctx, "merging left %d clusters, so the smallest were joined to others; a larger --max-clusters avoids that", top.Vertices())
		return coarsen.Project(homes, clusterOf, o.Threads)
	}
	progress.Note(ctx, "merging left %d clusters, which did not fit the bounds whole, so they were cut into runs; a larger --max-clusters or --max-size avoids that", top.Vertices())
	return cutRuns(g, sequence(ctx, g, top, clusterOf), g.Vertices(), o.Bounds)
}

// grow merges in rounds, for as long as they shrink the graph. It returns each
// vertex's cluster, and the graph of the clusters.
func grow(ctx context.Context, g *graph.Graph, o Options) ([]int32, *graph.Graph) {
	top, clusterOf := withVolumes(g), coarsen.Singletons(g.Vertices())
	totalVolume := float64(max(top.TotalWeight(1), 1))
	for number, idle := 0, 0; idle < mostIdleRounds && ctx.Err() == nil; number++ {
		n := top.Vertices()
		progress.Phase(ctx, "merging round %d, %d clusters", number+1, n)
		r := round{top, top.VertexWeights[0], top.VertexWeights[1], totalVolume, o.Size, number == 0, o.PaperRule, o.Threads}
		labels := r.merge(ctx, rotated(n, random.Hash(o.Seed, number)), int64(n) > o.Clusters)
		count := coarsen.Number(labels)
		if idle++; n-count > n/idleShare {
			idle = 0
		}
		if count < n {
			top, clusterOf = coarsen.Contract(top, labels, count, o.Threads), coarsen.Project(labels, clusterOf, o.Threads)
		}
	}
	return clusterOf, top
}

// withVolumes gives g two columns of weights: sizes, and the weight of each vertex's edges.
func withVolumes(g *graph.Graph) *graph.Graph {
	sizes, volumes := make([]int64, g.Vertices()), make([]int64, g.Vertices())
	for v := range sizes {
		targets, weights := g.Arcs(int32(v))
		sizes[v], volumes[v] = g.WeightColumn(0).At(v), weights.Sum(len(targets))
	}
	weighed := *g
	weighed.VertexWeights = [][]int64{sizes, volumes}
	return &weighed
}

// rotated lists 0..n-1 from a seeded start.
func rotated(n int, seed uint64) []int32 {
	vertices, first := make([]int32, n), random.Below(seed, n)
	for i := range vertices {
		vertices[i] = int32((first + i) % n)
	}
	return vertices
}
