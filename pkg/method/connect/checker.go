package connect

import "github.com/sunder-graph/sunder/pkg/graph"

// A Checker tells whether a move leaves connected parts connected. It serves one thread.
type Checker struct {
	g     *graph.Graph
	marks []int64 // by vertex: stamp if it is sought, and stamp+1 once it is reached
	stamp int64
	queue []int32
}

// NewChecker serves partitions of g.
func NewChecker(g *graph.Graph) *Checker { return &Checker{g: g, marks: make([]int64, g.Vertices())} }

// Survives reports whether v has an edge into the part to, or none at all, and its
// neighbours in its own part still reach each other without it. It searches only near
// v, and so says no where the way round is long.
func (c *Checker) Survives(parts []int32, v, to int32) bool {
	from, sought, touches := parts[v], 0, c.g.Degree(v) == 0
	c.stamp += 2
	for _, u := range c.g.Neighbours(v) {
		if touches = touches || parts[u] == to; parts[u] == from {
			c.marks[u], c.queue = c.stamp, append(c.queue[:0], u)
			sought++
		}
	}
	if !touches || sought <= 1 {
		return touches
	}
	c.marks[v], c.marks[c.queue[0]] = c.stamp+1, c.stamp+1
	for next, arcs := 0, 512+64*sought; next < len(c.queue) && arcs > 0; next++ {
		neighbours := c.g.Neighbours(c.queue[next])
		for _, u := range neighbours[:min(len(neighbours), arcs)] {
			if parts[u] != from || c.marks[u] == c.stamp+1 {
				continue
			}
			if c.marks[u] == c.stamp {
				if sought--; sought == 1 {
					return true
				}
			}
			c.marks[u], c.queue = c.stamp+1, append(c.queue, u)
		}
		arcs -= len(neighbours)
	}
	return false
}
