package connect

import (
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
)

// Obstacle looks for a vertex, such as the centre of a star, that proves p to have
// no connected solution. Without the vertex its component falls into branches. Each
// other part lies in one branch, so all but k-1 of them must stay with the vertex.
func Obstacle(p method.Problem) error {
	for column := range p.Limits {
		if v, branches, weight := heaviestCentre(p.Graph, p.Graph.WeightColumn(column), p.K()); branches >= p.K() {
			thing := fmt.Sprintf("with --connected, the part of %s, which alone joins %d branches and must keep all but %d of them,", p.Describe(v), branches, p.K()-1)
			if err := p.CheckWeight(thing, column, weight); err != nil {
				return err
			}
		}
	}
	return nil
}

// heaviestCentre finds, by Hopcroft and Tarjan's search for cut vertices, the one with
// k branches or more that weighs most together with all but its k-1 heaviest.
func heaviestCentre(g *graph.Graph, weights graph.Weights, k int) (centre int32, count int, most int64) {
	n := g.Vertices()
	numbers, lows, arcs, below := make([]int32, n), make([]int32, n), make([]int32, n), make([]int64, n)
	branches, next := map[int32][]int64{}, int32(0)
	var stack, visited []int32
	enter := func(v int32) {
		next++
		numbers[v], lows[v], below[v], stack, visited = next, next, weights.At(int(v)), append(stack, v), append(visited, v)
	}
	for root := range int32(n) {
		if numbers[root] != 0 {
			continue
		}
		visited = visited[:0]
		for enter(root); len(stack) > 0; {
			v := stack[len(stack)-1]
			if int(arcs[v]) < g.Degree(v) {
				u := g.Neighbours(v)[arcs[v]]
				if arcs[v]++; numbers[u] == 0 {
					enter(u)
				} else {
					lows[v] = min(lows[v], numbers[u])
				}
			} else if stack = stack[:len(stack)-1]; len(stack) > 0 {
				parent := stack[len(stack)-1]
				lows[parent], below[parent] = min(lows[parent], lows[v]), below[parent]+below[v]
				if lows[v] >= numbers[parent] && g.Degree(parent) >= k {
					branches[parent] = append(branches[parent], below[v])
				}
			}
		}
		for _, v := range visited {
			own := branches[v]
			if v != root && own != nil { // the branch that holds the root
				own = append(own, below[root]-weights.At(int(v))-graph.Weights(own).Sum(len(own)))
			}
			if slices.Sort(own); len(own) >= k {
				if weight := weights.At(int(v)) + graph.Weights(own).Sum(len(own)-k+1); weight > most {
					centre, count, most = v, len(own), weight
				}
			}
		}
	}
	return centre, count, most
}
