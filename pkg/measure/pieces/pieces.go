// Package pieces finds the connected pieces of each part, and the parts that it touches.
//
// It serves Sunder's own binaries and is not a stable API.
package pieces

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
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
	starts, members := parallel.Group(threads, parts, k)
	// Until the end Roots holds each vertex's place among the members, which tells both its
	// part and its node in that part's forest. A forest is small enough to stay in cache.
	s := Survey{parallel.Places(threads, members), make([]int, k), make([]int, k)}
	parents, surveyors := pages.Dirty[int32](len(parts)), make([]surveyor, max(threads, 1))
	parallel.Each(threads, k, func(worker, part int) {
		w := &surveyors[worker]
		if w.touched == nil {
			*w = surveyor{g: g, parts: parts, places: s.Roots, touched: make([]int32, k)}
		}
		lo, hi := starts[part], starts[part+1]
		s.Pieces[part], s.Neighbours[part] = w.survey(int32(part), lo, members[lo:hi], parents[lo:hi])
	})
	parallel.For(threads, len(parts), 8*parallel.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			s.Roots[v] = parents[s.Roots[v]]
		}
	})
	return s
}

// A surveyor is the scratch space of one thread.
type surveyor struct {
	g             *graph.Graph
	parts, places []int32
	touched       []int32 // by part: the last part, plus 1, that touched it
	arcs.Block
	outside []int32
}

// survey counts the pieces and neighbours of the part whose members' places start at first.
// It leaves each member's root in its place of the forest.
func (w *surveyor) survey(part, first int32, members []int32, f forest) (pieces, neighbours int) {
	next := int32(0)
	for block := range arcs.Blocks(w.g, members) {
		w.Load(w.g, block)
		places := w.Look(w.places)
		if neighbours < len(w.touched)-1 {
			neighbours += w.touch(part, places, first, uint32(len(members)))
		}
		for i := range block {
			start, end := w.Span(i)
			pieces += f.add(next, places[start:end], first)
			next++
		}
	}
	for node, parent := range f { // a parent is never the higher node
		if f[node] = f[parent]; int(parent) == node {
			f[node] = members[node]
		}
	}
	return pieces, neighbours
}

// touch counts the parts that the loaded arcs are the first to reach.
func (w *surveyor) touch(part int32, places []int32, first int32, size uint32) (count int) {
	var farthest uint32
	for _, place := range places {
		farthest = max(farthest, uint32(place-first))
	}
	if farthest < size {
		return 0
	}
	outside, found := arcs.Sized(&w.outside, len(places)+1), 0
	for arc, place := range places {
		outside[found] = w.Targets[arc]
		found += 1 - below(place-first, size)
	}
	for _, other := range arcs.Gather(&w.outside, w.parts, outside[:found]) {
		if w.touched[other] != part+1 {
			w.touched[other] = part + 1
			count++
		}
	}
	return count
}

// below is 1 if x lies in [0, bound), and else 0, with no branch.
func below(x int32, bound uint32) int { return int((uint64(uint32(x)) - uint64(bound)) >> 63) }

// A forest holds the parent of each node, and the root of a tree is its lowest node.
type forest []int32

// add joins the next node to those of its neighbours that came before it, whose nodes are their
// places less first. It returns the change in the number of trees, and spoils places.
func (f forest) add(node int32, places []int32, first int32) (change int) {
	earlier := 0
	for _, place := range places {
		places[earlier] = place - first
		earlier += below(place-first, uint32(node))
	}
	if f[node] = node; earlier == 0 {
		return 1
	}
	root := f.find(places[0])
	for _, other := range places[1:earlier] {
		if f[f[other]] != root {
			if other = f.find(other); other != root {
				f[max(other, root)], root = min(other, root), min(other, root)
				change--
			}
		}
	}
	f[node] = root
	return change
}

func (f forest) find(node int32) int32 {
	for f[node] != node {
		f[node] = f[f[node]]
		node = f[node]
	}
	return node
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
