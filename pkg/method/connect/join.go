package connect

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/measure/pieces"
	"github.com/sunder-graph/sunder/pkg/method"
)

// joinPieces makes every part connected, with no regard to the bounds. It returns
// method.Free, or else a fixed vertex that it could not join to the rest of its part.
func joinPieces(p method.Problem, parts []int32) int32 {
	var components []int32
	var onPath []bool
	for {
		survey := pieces.Of(p.Graph, parts, p.K(), p.Threads)
		if slices.Max(survey.Pieces) <= 1 {
			return method.Free
		}
		if components == nil {
			components, onPath = pieces.Components(p.Graph), make([]bool, len(parts))
		}
		// A piece with a fixed vertex outranks any other.
		tracker, ranks, pins := p.Track(parts), make([]float64, len(parts)), map[int32]int32{}
		for v, root := range survey.Roots {
			if ranks[root] += tracker.Size(int32(v)); p.Pinned(int32(v)) {
				pins[root], ranks[root] = int32(v), 1e300
			}
		}
		strays := survey.Strays(parts, components, func(root int32) float64 { return ranks[root] })
		at := slices.IndexFunc(strays, func(root int32) bool { return ranks[root] == 1e300 })
		if at < 0 {
			absorb(p, parts, survey.Roots, strays)
			return method.Free
		}
		if pin := pins[strays[at]]; !joinPins(p, parts, pin, components, onPath) {
			return pin
		}
	}
}

// joinPins gives the part of pin the shortest paths from there to its other fixed
// vertices in that component. It avoids the pins and the paths of other parts.
func joinPins(p method.Problem, parts []int32, pin int32, components []int32, onPath []bool) bool {
	part, parents, queue := parts[pin], slices.Repeat([]int32{none}, len(parts)), []int32{pin}
	parents[pin] = pin
	for next := 0; next < len(queue); next++ {
		for _, u := range p.Graph.Neighbours(queue[next]) {
			if parents[u] == none && (parts[u] == part || !onPath[u] && !p.Pinned(u)) {
				parents[u], queue = queue[next], append(queue, u)
			}
		}
	}
	for v, fixed := range p.Fixed {
		if fixed != part || components[v] != components[pin] {
			continue
		}
		if parents[v] == none {
			return false
		}
		for u := int32(v); !onPath[u]; u = parents[u] {
			parts[u], onPath[u] = part, true
		}
	}
	return true
}

// absorb gives each stray piece to a part that it touches, going outwards from the
// pieces that stay: the one with most edge weight, among those with room if there are any.
func absorb(p method.Problem, parts, roots, strays []int32) {
	starts, members := parallel.Group(1, roots, len(roots))
	tracker, weights := p.Track(parts), make([]int64, p.K())
	waiting := make([]bool, len(roots)) // by root
	for _, root := range strays {
		waiting[root] = true
	}
	var touched, behind []int32
	for queue := strays; len(queue) > 0; queue = queue[1:] {
		root, size := queue[0], 0.0
		if !waiting[root] {
			continue
		}
		inside := members[starts[root]:starts[root+1]]
		touched, behind = touched[:0], behind[:0]
		for _, v := range inside {
			size += tracker.Size(v)
			targets, edgeWeights := p.Graph.Arcs(v)
			for i, u := range targets {
				if !waiting[roots[u]] {
					touched, weights[parts[u]] = append(touched, parts[u]), weights[parts[u]]+edgeWeights.At(i)
				} else if roots[u] != root {
					behind = append(behind, roots[u])
				}
			}
		}
		if len(touched) == 0 {
			continue // a neighbour will queue it again
		}
		best := touched[0]
		for _, part := range touched {
			if fits, bestFits := tracker.Room(part) >= size, tracker.Room(best) >= size; fits && !bestFits || fits == bestFits && weights[part] > weights[best] {
				best = part
			}
		}
		for _, part := range touched {
			weights[part] = 0
		}
		for _, v := range inside {
			tracker.Move(v, parts[v], best)
			parts[v] = best
		}
		waiting[root], queue = false, append(queue, behind...)
	}
}
