// Package layout places a graph in the plane, by springs along its edges and
// charges on its vertices, from a coarse form of it to a finer one (after Hu).
//
// It serves Sunder's own binaries and is not a stable API.
package layout

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// A Point is a place in the plane.
type Point struct{ X, Y float64 }

// A Link is an edge between two dots, with a strength from 0 to 1.
type Link struct {
	From, To int32
	Strength float64
}

// A Sketch is a graph of few enough dots to draw. Its weights count vertices
// and edges, since only the shape matters here.
type Sketch struct {
	Dots  *graph.Graph
	DotOf []int32 // for each vertex
	Links []Link  // all of them, or else the heaviest few at each dot
	layouter
}

// NewSketch coarsens g, if it has more vertices than that many dots.
func NewSketch(ctx context.Context, g *graph.Graph, dots int, seed uint64, threads int) (Sketch, error) {
	s := Sketch{
		Dots:     &graph.Graph{Offsets: g.Offsets, Targets: g.Targets},
		DotOf:    coarsen.Singletons(g.Vertices()),
		layouter: layouter{vertices: int64(g.Vertices()), seed: seed, threads: threads},
	}
	for s.Dots.Vertices() > dots {
		var clusterOf []int32
		if s.Dots, clusterOf = s.shrink(ctx, s.Dots, max(s.Dots.Vertices()/8, dots/2)); ctx.Err() != nil {
			return Sketch{}, ctx.Err()
		}
		s.DotOf = coarsen.Project(clusterOf, s.DotOf, threads)
	}
	if s.Dots.Edges() <= int64(2*dots) {
		s.Links = backbone(s.Dots, dots)
	} else {
		s.Links = slices.DeleteFunc(backbone(s.Dots, 4), func(link Link) bool { return link.Strength < 0.3 })
	}
	return s, nil
}

// Place puts the dots in the unit square, in time quadratic in their number. An
// edge between two groups keeps only the share across of its pull, and the lower
// that is, the more each group draws together.
func (s Sketch) Place(ctx context.Context, groupOf []int32, across float64) []Point {
	const whole = 100
	g := *s.Dots
	g.EdgeWeights = make([]int64, 0, len(g.Targets))
	for v, group := range groupOf {
		targets, weights := s.Dots.Arcs(int32(v))
		for i, u := range targets {
			share := int64(whole)
			if groupOf[u] != group {
				share = int64(math.Ceil(whole * across))
			}
			g.EdgeWeights = append(g.EdgeWeights, share*weights.At(i))
		}
	}
	return fit(s.place(ctx, &g, groups{groupOf, cohesion * (1 - across)}))
}

type layouter struct {
	vertices int64
	seed     uint64
	threads  int
}

// shrink merges vertices into clusters of up to 1/target of the whole. It
// allows larger ones if that is what it takes to make g smaller by a tenth.
func (l layouter) shrink(ctx context.Context, g *graph.Graph, target int) (*graph.Graph, []int32) {
	const rounds = 3
	for most := l.vertices/int64(target) + 1; ; most += most/2 + 1 {
		rules := coarsen.Rules{Caps: []int64{most}, Seed: l.seed, Threads: l.threads}
		labels := coarsen.Propagate(ctx, g, rules, rounds)
		coarsen.GroupSingletons(g, labels, rules, int(most))
		if clusters := coarsen.Number(labels); clusters*10 <= g.Vertices()*9 || ctx.Err() != nil {
			return coarsen.Contract(g, labels, clusters, l.threads), labels
		}
	}
}

// place starts each vertex near its cluster in a coarser layout, which has
// undone the folds that springs alone would not.
func (l layouter) place(ctx context.Context, g *graph.Graph, fine groups) []Point {
	const coarsest = 8
	n := g.Vertices()
	points, draws := make([]Point, n), random.New(random.Hash(l.seed, n))
	if n > coarsest && ctx.Err() == nil {
		coarse, clusterOf := l.shrink(ctx, g, n/3)
		merged := groups{make([]int32, coarse.Vertices()), fine.cohesion}
		for v, cluster := range clusterOf {
			merged.of[cluster] = fine.of[v]
		}
		centres := l.place(ctx, coarse, merged)
		for v, cluster := range clusterOf {
			points[v] = centres[cluster]
		}
	}
	spacing := 1 / math.Sqrt(float64(n))
	for v := range points {
		points[v].X += (draws.Fraction() - 0.5) * spacing
		points[v].Y += (draws.Fraction() - 0.5) * spacing
	}
	l.relax(ctx, points, g, fine)
	return points
}
