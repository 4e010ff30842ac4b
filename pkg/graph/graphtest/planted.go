package graphtest

import (
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// A Planted graph comes with a partition into even parts that is at or near the best.
// Its vertices are numbered at random, so that their order gives nothing away.
type Planted struct {
	*graph.Graph
	Parts []int32
	K     int
	// Left is the number of vertices on the left side, which come first, or 0.
	Left int
}

// Cut counts the edges between the planted parts.
func (p Planted) Cut() (cut int64) {
	for v, part := range p.Parts {
		for _, u := range p.Neighbours(int32(v)) {
			if int(u) < v && p.Parts[u] != part {
				cut++
			}
		}
	}
	return cut
}

// ArcParts gives each arc of a two-sided graph the planted part of its left end.
func (p Planted) ArcParts() (parts []int32) {
	for v := range int32(p.Vertices()) {
		for _, u := range p.Neighbours(v) {
			parts = append(parts, p.Parts[min(u, v)])
		}
	}
	return parts
}

// Communities has k parts, each made of that many groups of 20 vertices. Of a
// vertex's edges 6 stay in its group, one stays in its part, and half an edge goes anywhere.
func Communities(k, groups int) Planted {
	const group = 20
	size, draws := group*groups, random.New(1)
	var ends []int32
	for v := range k * size {
		for range 6 {
			ends = append(ends, int32(v), int32(v-v%group+draws.Below(group)))
		}
		ends = append(ends, int32(v), int32(v-v%size+draws.Below(size)))
		if v%2 == 0 {
			ends = append(ends, int32(v), int32(draws.Below(k*size)))
		}
	}
	return plant(k*size, 0, k, ends, func(v int) int { return v / size })
}

// SmallWorld is a ring of degree 10 with a shortcut from every other vertex, in k arcs.
func SmallWorld(k, n int) Planted {
	draws := random.New(2)
	var ends []int32
	for v := range n {
		for step := 1; step <= 5; step++ {
			ends = append(ends, int32(v), int32((v+step)%n))
		}
		if v%2 == 0 {
			ends = append(ends, int32(v), int32(draws.Below(n)))
		}
	}
	return plant(n, 0, k, ends, func(v int) int { return v * k / n })
}

// Tiles is a square grid of across * across tiles, each of side * side vertices.
func Tiles(across, side int) Planted {
	width := across * side
	var ends []int32
	for g, v := Grid(width, width), int32(0); int(v) < g.Vertices(); v++ {
		for _, u := range g.Neighbours(v) {
			ends = append(ends, v, u)
		}
	}
	return plant(width*width, 0, across*across, ends, func(v int) int { return v/width/side*across + v%width/side })
}

// Ratings is two-sided. Each of k parts has that many users on the left and a
// quarter as many items. A user rates 5 items of its part, and one in 8 another anywhere.
func Ratings(k, users int) Planted {
	left, items, draws := k*users, users/4, random.New(3)
	var ends []int32
	for v := range left {
		for range 5 {
			ends = append(ends, int32(v), int32(left+v/users*items+draws.Below(items)))
		}
		if v%8 == 0 {
			ends = append(ends, int32(v), int32(left+draws.Below(k*items)))
		}
	}
	return plant(left+k*items, left, k, ends, func(v int) int {
		if v < left {
			return v / users
		}
		return (v - left) / items
	})
}

// plant numbers the vertices of each side at random.
func plant(n, left, k int, ends []int32, partOf func(v int) int) Planted {
	draws := random.New(4)
	numbers, parts := draws.Permutation(left), make([]int32, n)
	for _, number := range draws.Permutation(n - left) {
		numbers = append(numbers, int32(left)+number)
	}
	for v, number := range numbers {
		parts[number] = int32(partOf(v))
	}
	for i, v := range ends {
		ends[i] = numbers[v]
	}
	return Planted{Edges(n, ends...), parts, k, left}
}
