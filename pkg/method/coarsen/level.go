package coarsen

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
)

// A Level is a problem and the way from its vertices to those of the next coarser one.
type Level struct {
	method.Problem
	ClusterOf []int32
}

// Merge states p for the clusters 0..clusters-1 of its vertices. No cluster may
// hold two vertices with different fixed parts, or different previous ones.
func Merge(p method.Problem, clusterOf []int32, clusters int) method.Problem {
	coarse := p
	coarse.Graph, coarse.Name = Contract(p.Graph, clusterOf, clusters, p.Threads), nil
	coarse.Fixed, coarse.Previous = Lift(p.Fixed, clusterOf, clusters), Lift(p.Previous, clusterOf, clusters)
	if p.Previous != nil {
		coarse.MoveCosts = make([]int64, clusters)
		for v, home := range p.Previous {
			if home != method.Free {
				coarse.MoveCosts[clusterOf[v]] += p.MoveCosts.At(v)
			}
		}
	}
	return coarse
}

// Lift gives each cluster the part of its members, or method.Free if none has one.
// It returns nil for nil.
func Lift(parts, clusterOf []int32, clusters int) []int32 {
	if parts == nil {
		return nil
	}
	lifted := make([]int32, clusters)
	for cluster := range lifted {
		lifted[cluster] = method.Free
	}
	for v, part := range parts {
		if part != method.Free {
			lifted[clusterOf[v]] = part
		}
	}
	return lifted
}

// A Pace says how fast a hierarchy shrinks.
type Pace struct {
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
// below the top, finest first, and the top. If parts is not nil, clusters stay
// within its parts, and the top's parts are returned too.
func Hierarchy(ctx context.Context, p method.Problem, parts []int32, pace Pace) (levels []Level, top method.Problem, topParts []int32) {
	for growth := pace.Growth; p.Graph.Vertices() > pace.Top && ctx.Err() == nil; {
		n := p.Graph.Vertices()
		rules := Rules{Kinds: kindsOf(p.Fixed, p.Previous, parts), Seed: p.Seed + uint64(n), Threads: p.Threads}
		share := min(growth/float64(n), 2/float64(pace.Top))
		for column := range p.Limits {
			slack := 1.0
			if column > 0 {
				slack = 4
			}
			rules.Caps = append(rules.Caps, int64(min(slack*max(share, 2/float64(n)), 1)*float64(p.Graph.TotalWeight(column)))+1)
		}
		labels := Propagate(ctx, p.Graph, rules, pace.Rounds)
		if countLabels(labels) > n/2 {
			GroupLoners(p.Graph, labels, rules, int(growth))
		}
		clusters := Number(labels)
		if clusters > n-n/10 {
			if share < growth/float64(n) {
				break
			}
			growth *= 4
			continue
		}
		levels = append(levels, Level{p, labels})
		p, parts = Merge(p, labels, clusters), Lift(parts, labels, clusters)
		if arcs := pace.Degree * clusters; arcs > 0 && len(p.Graph.Targets) > 2*arcs {
			p.Graph = thin(p.Graph, arcs, rules.Seed, p.Threads)
		}
	}
	return levels, p, parts
}

func countLabels(labels []int32) (count int) {
	used := make([]uint8, len(labels))
	for _, label := range labels {
		count += int(1 - used[label])
		used[label] = 1
	}
	return count
}

// kindsOf numbers the combinations of values in those lists that are not nil.
func kindsOf(lists ...[]int32) (kinds []int32) {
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
