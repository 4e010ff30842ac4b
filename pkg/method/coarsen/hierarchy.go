package coarsen

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
)

// A Level is a problem and the way from its vertices to those of the next coarser one.
type Level struct {
	method.Problem
	ClusterOf []int32
}

// A Schedule says how fast a hierarchy shrinks.
type Schedule struct {
	// Top is the number of vertices at which it stops.
	Top int
	// Growth caps a cluster at that many times the mean weight of its level's vertices.
	Growth float64
	// Rounds is the number of rounds of label propagation on each level.
	Rounds int
	// Degree, if above 0, is the mean degree that a level is thinned to when it has
	// more than twice as much. Cuts on such a level are only estimates.
	Degree int
}

// Hierarchy coarsens p until it is small or will not shrink. It returns the levels
// below the top, finest first, and the top. Clusters keep within the fixed parts, the
// previous parts, and the parts of each partition in within.
func Hierarchy(ctx context.Context, p method.Problem, schedule Schedule, within ...[]int32) (levels []Level, top method.Problem) {
	// No cluster outweighs topGrowth vertices of mean weight on the top level.
	const topGrowth, singletonsPerGroup = 3.0, 4
	kinds := overlay(slices.Concat(within, [][]int32{p.Fixed, p.Previous}))
	for growth := schedule.Growth; p.Graph.Vertices() > schedule.Top && ctx.Err() == nil; {
		n := p.Graph.Vertices()
		share, topShare := growth/float64(n), topGrowth/float64(schedule.Top)
		rules := Rules{Caps: capsOf(p.Graph, min(share, topShare)), Kinds: kinds, Seed: random.Hash(p.Seed, n), Threads: p.Threads}
		labels := Propagate(ctx, p.Graph, rules, schedule.Rounds)
		used := labelsIn(labels, p.Threads)
		if used.count > n/2 || used.singletons > max(used.count*3/5, n/8) { // as the pages of a site are, around its full menu
			GroupSingletons(p.Graph, labels, rules, singletonsPerGroup)
			used = labelsIn(labels, p.Threads)
		}
		clusters := used.count
		if clusters > n-n/10 { // not worth a level: loosen the cap, if it can be
			if share >= topShare {
				break
			}
			growth *= 4
			continue
		}
		used.rank(labels, p.Threads)
		levels = append(levels, Level{p, labels})
		p, kinds = restate(p, schedule.contract(p.Graph, labels, clusters, rules), labels), Lift(kinds, labels, clusters)
	}
	return levels, p
}

// contract is Contract, with the thinning that Degree describes.
func (s Schedule) contract(g *graph.Graph, clusterOf []int32, clusters int, rules Rules) *graph.Graph {
	c := newContraction(g, clusterOf, clusters, rules.Threads)
	sample := c.sample()
	arcs := s.arcsKept(g, clusters, sample.estimate)
	if arcs < sample.estimate && len(sample.sources) > 0 {
		c.sieve = c.newSieve(sample, float64(arcs)/float64(sample.estimate), rules.Seed)
	}
	return c.build(arcs)
}

// arcsKept is how many of its arcs the level above g keeps.
func (s Schedule) arcsKept(g *graph.Graph, clusters, arcs int) int {
	// A large level that has most of the arcs of the finer one would set the peak of
	// memory, so it is held to that one's mean degree.
	const largeLevel, most = 1 << 17, 0.7
	kept, fine := arcs, float64(g.ArcCount())
	if s.Degree == 0 {
		return kept
	}
	if arcs > 2*s.Degree*clusters {
		kept = s.Degree * clusters
	}
	if arcs > largeLevel*s.Degree && float64(arcs) > most*fine {
		kept = min(kept, int(fine/float64(g.Vertices())*float64(clusters)))
	}
	return kept
}

// capsOf lets a cluster hold that share of the first column, and a few times as
// much of the others, which would else each stop some clusters short.
func capsOf(g *graph.Graph, share float64) (caps []int64) {
	const leeway = 4
	for column := range g.WeightColumns() {
		caps = append(caps, int64(min(share, 1)*float64(g.TotalWeight(column)))+1)
		if column == 0 {
			share *= leeway
		}
	}
	return caps
}

// overlay numbers the combinations of values in those lists that are not nil.
func overlay(lists [][]int32) (kinds []int32) {
	for _, list := range lists {
		if list == nil {
			continue
		}
		if kinds == nil {
			kinds = list
			continue
		}
		joint, numbers := make([]int32, len(list)), map[[2]int32]int32{}
		for v, value := range list {
			pair := [2]int32{kinds[v], value}
			number, known := numbers[pair]
			if !known {
				number = int32(len(numbers))
				numbers[pair] = number
			}
			joint[v] = number
		}
		kinds = joint
	}
	return kinds
}
