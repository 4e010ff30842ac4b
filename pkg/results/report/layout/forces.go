package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// backbone keeps the heaviest few edges of each vertex. All the edges of a
// coarse social graph would pull it into one ball, and paint it grey.
func backbone(g *graph.Graph, perVertex int) []Link {
	heaviest := make([]float64, g.Vertices())
	for v := range heaviest {
		_, weights := g.Arcs(int32(v))
		heaviest[v] = 1
		for _, weight := range weights {
			heaviest[v] = max(heaviest[v], float64(weight))
		}
	}
	var links []Link
	for v := range int32(g.Vertices()) {
		targets, weights := g.Arcs(v)
		own := make([]Link, len(targets))
		for i, u := range targets {
			own[i] = Link{min(u, v), max(u, v), float64(weights.At(i)) / math.Sqrt(heaviest[u]*heaviest[v])}
		}
		slices.SortStableFunc(own, func(a, b Link) int { return cmp.Compare(b.Strength, a.Strength) })
		links = append(links, own[:min(len(own), perVertex)]...)
	}
	slices.SortFunc(links, func(a, b Link) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return slices.Compact(links)
}

// Forces are scaled so that dots spread evenly over a disc of about unit size.
const (
	gravity   = 0.6  // toward the centre, which holds components together
	cohesion  = 0.3  // toward the middle of a group, at most
	stiffness = 0.04 // of a link of full strength
	reach     = 8    // in spacings; a longer link pulls less, or shortcuts would crumple the rest
)

// groups draws each point toward the middle of its group.
type groups struct {
	of       []int32
	cohesion float64
}

// relax moves the points along their forces, in steps that shrink. The charges
// add up to 1 on every level, so that all levels come out at about one size.
func (l layouter) relax(ctx context.Context, points []Point, g *graph.Graph, groups groups) {
	n, links := len(points), backbone(g, 8)
	charges, forces := make([]float64, n), make([]Point, n)
	for v := range charges {
		charges[v] = float64(g.WeightColumn(0).At(v)) / float64(l.vertices)
	}
	spacing := 1 / math.Sqrt(float64(n))
	rounds := min(max(80_000/n, 40), 300)
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		middles := groups.middles(points)
		parallel.For(l.threads, n, 64, func(_, lo, hi int) {
			for v := lo; v < hi; v++ {
				p := points[v]
				field := repulsion(p, points, charges).plus(-gravity, p).plus(groups.cohesion, middles[groups.of[v]].plus(-1, p))
				forces[v] = Point{}.plus(charges[v], field)
			}
		})
		for _, link := range links {
			along := points[link.To].plus(-1, points[link.From])
			stretch := along.length() / spacing
			pull := stiffness * link.Strength * spacing * stretch / (1 + stretch*stretch/(reach*reach))
			forces[link.From], forces[link.To] = forces[link.From].plus(pull, along), forces[link.To].plus(-pull, along)
		}
		step := 1.5 * spacing * math.Pow(0.03, float64(round)/float64(rounds))
		for v, force := range forces {
			points[v] = points[v].plus(step/(force.length()+1e-18), force)
		}
	}
}

func (g groups) middles(points []Point) map[int32]Point {
	middles, counts := map[int32]Point{}, map[int32]float64{}
	for v, group := range g.of {
		counts[group]++
		middles[group] = middles[group].plus(1/counts[group], points[v].plus(-1, middles[group]))
	}
	return middles
}

// repulsion is the field of all charges at p, each falling as 1/distance.
func repulsion(p Point, points []Point, charges []float64) (push Point) {
	for u, other := range points {
		x, y := p.X-other.X, p.Y-other.Y
		strength := charges[u] / (x*x + y*y + 1e-9)
		push.X += strength * x
		push.Y += strength * y
	}
	return push
}

// plus is p + times * q.
func (p Point) plus(times float64, q Point) Point { return Point{p.X + times*q.X, p.Y + times*q.Y} }

func (p Point) length() float64 { return math.Hypot(p.X, p.Y) }
