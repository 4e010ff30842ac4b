// Package pieces finds the connected pieces of each part, and the parts that it touches.
//
// It serves Sunder's own binaries and is not a stable API.
package pieces

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// A Survey describes the shape of a partition.
type Survey struct {
	// Roots holds for each vertex the lowest vertex of its piece.
	Roots []int32
	// Pieces counts each part's pieces, and Neighbours the other parts that it has an edge to.
	Pieces, Neighbours []int
}

// Of surveys a partition into the parts 0..k-1. Each part is one thread's work.
func Of(g *graph.Graph, parts []int32, k, threads int) Survey {
	s := Survey{pages.Make[int32](len(parts)), make([]int, k), make([]int, k)}
	first, next := make([]int32, k), pages.Make[int32](len(parts)) // lists of each part's vertices, plus 1
	for v := len(parts) - 1; v >= 0; v-- {
		next[v], first[parts[v]] = first[parts[v]], int32(v+1)
	}
	touched := make([][]int, max(threads, 1)) // by worker and part: the last part, plus 1, that touched it
	parallel.Each(threads, k, func(worker, part int) {
		if touched[worker] == nil {
			touched[worker] = make([]int, k)
		}
		pieces, neighbours, seen := 0, 0, touched[worker]
		for v := first[part] - 1; v >= 0; v = next[v] - 1 {
			root := v
			s.Roots[v] = v
			pieces++
			for _, u := range g.Neighbours(v) {
				if other := int(parts[u]); other != part && seen[other] != part+1 {
					seen[other] = part + 1
					neighbours++
				} else if other == part && u < v && s.Roots[u] != root {
					if u = s.find(u); u != root {
						s.Roots[max(u, root)], root = min(u, root), min(u, root)
						pieces--
					}
				}
			}
			s.Roots[v] = root
		}
		s.Pieces[part], s.Neighbours[part] = pieces, neighbours
	})
	for v, parent := range s.Roots {
		s.Roots[v] = s.Roots[parent] // a parent is never the higher vertex
	}
	return s
}

func (s Survey) find(v int32) int32 {
	for s.Roots[v] != v {
		s.Roots[v] = s.Roots[s.Roots[v]]
		v = s.Roots[v]
	}
	return v
}

// Components gives each vertex the lowest vertex of its connected component.
func Components(g *graph.Graph) []int32 { return Of(g, make([]int32, g.Vertices()), 1, 1).Roots }

// Strays lists by their roots the pieces of which a part holds more than one in one
// component of the graph: all but the one that ranks highest, or else comes first.
func (s Survey) Strays(parts, components []int32, rank func(root int32) float64) (strays []int32) {
	leaders := map[[2]int32]int32{}
	for v, root := range s.Roots {
		if root != int32(v) || s.Pieces[parts[v]] == 1 {
			continue
		}
		key := [2]int32{parts[v], components[v]}
		leader, seen := leaders[key]
		if !seen || rank(root) > rank(leader) {
			leaders[key], root = root, leader
		}
		if seen {
			strays = append(strays, root)
		}
	}
	return strays
}

// Sizes counts the vertices of each piece, at its root.
func (s Survey) Sizes() []int32 {
	sizes := make([]int32, len(s.Roots))
	for _, root := range s.Roots {
		sizes[root]++
	}
	return sizes
}
