// Package piece cuts a task's adjacency lines into pieces that fit its memory.
//
// A job whose result depends on where the pieces end must read whole files, or
// cut them in a reducer; the pieces are then the same on every engine.
//
// It serves Sunder's own binaries and is not a stable API.
package piece

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

// A Piece is some vertices with their arcs, under their numbers in the whole graph.
type Piece struct {
	// Group is what the caller's line head gave for every vertex of the piece.
	Group    int64
	Vertices []int64
	// Offsets, Targets and Weights are laid out as in graph.Graph.
	Offsets []int64
	Targets []int64
	Weights graph.Weights
	// Fragment marks a piece of one vertex, whose arcs are too many for a task,
	// and some of those arcs. Continued marks all its fragments but the first.
	Fragment, Continued bool
}

// Arcs returns the neighbours of the piece's i-th vertex, and the weights of the
// edges to them.
func (p *Piece) Arcs(i int) ([]int64, graph.Weights) {
	lo, hi := p.Offsets[i], p.Offsets[i+1]
	if p.Weights == nil {
		return p.Targets[lo:hi], nil
	}
	return p.Targets[lo:hi], p.Weights[lo:hi]
}

// Index finds a vertex among the piece's own, which must rise.
func (p *Piece) Index(vertex int64) (int, bool) {
	first, count := p.Vertices[0], int64(len(p.Vertices))
	if p.Vertices[count-1]-first == count-1 { // a run without gaps, as is usual
		return int(vertex - first), uint64(vertex-first) < uint64(count)
	}
	return slices.BinarySearch(p.Vertices, vertex)
}

// Link sets linked to the edge weight from the i-th vertex into each part, given
// the part of each of Targets. A part of record.None is left out.
func (p *Piece) Link(linked *links.Links, i int, targetParts []int64) {
	linked.Gather(nil, nil, nil)
	for arc := p.Offsets[i]; arc < p.Offsets[i+1]; arc++ {
		if part := targetParts[arc]; part != record.None {
			linked.Add(int32(part), p.Weights.At(int(arc)))
		}
	}
}

// A Head takes the fields before a line's neighbours.
type Head func(*stream.Reader) (group, vertex int64)

// Each calls visit on the pieces of the task's adjacency lines. A piece is valid
// during its call only.
func Each(t *stream.Task, visit func(*Piece) error) error {
	return EachAfter(t, func(in *stream.Reader) (int64, int64) { return 0, in.Natural() }, visit)
}

// EachAfter is Each for lines with another head. No piece spans two groups.
func EachAfter(t *stream.Task, head Head, visit func(*Piece) error) error {
	c := cutter{Piece: Piece{Offsets: []int64{0}}, budget: budget.Bytes(t.Memory()), visit: visit}
	for c.err == nil && t.In.Next() {
		group, vertex := head(t.In)
		if last := len(c.Vertices) - 1; last < 0 || vertex != c.Vertices[last] || group != c.Group {
			c.startVertex(group, vertex)
		} else if c.full() {
			c.cutInsideVertex()
		}
		c.readNeighbours(t.In)
	}
	if t.In.Err() == nil {
		c.emit(len(c.Vertices))
	}
	return c.err
}

type cutter struct {
	Piece
	budget budget.Bytes
	visit  func(*Piece) error
	err    error
}

// full may be one line late, which is what keeps it cheap.
func (c *cutter) full() bool {
	return int64(len(c.Targets)) >= c.budget.Arcs(int64(len(c.Vertices)), c.Weights != nil)
}

func (c *cutter) startVertex(group, vertex int64) {
	if c.Fragment || group != c.Group || c.full() {
		c.emit(len(c.Vertices))
		c.Fragment, c.Continued = false, false
	}
	c.Group, c.Vertices, c.Offsets = group, append(c.Vertices, vertex), append(c.Offsets, int64(len(c.Targets)))
}

// cutInsideVertex makes room for more arcs of the last vertex: by emitting the
// vertices before it, or else a fragment.
func (c *cutter) cutInsideVertex() {
	if len(c.Vertices) > 1 {
		c.emit(len(c.Vertices) - 1)
		return
	}
	vertex := c.Vertices[0]
	c.Fragment = true
	c.emit(1)
	c.Continued, c.Vertices, c.Offsets = true, append(c.Vertices, vertex), append(c.Offsets, 0)
}

func (c *cutter) readNeighbours(in *stream.Reader) {
	for in.More() {
		target, weight, weighted := record.ReadNeighbour(in)
		if weighted && c.Weights == nil {
			c.Weights = graph.Weights{}
			for range c.Targets {
				c.Weights = append(c.Weights, 1)
			}
		}
		if c.Targets = append(c.Targets, target); c.Weights != nil {
			c.Weights = append(c.Weights, weight)
		}
	}
	c.Offsets[len(c.Vertices)] = int64(len(c.Targets))
}

// emit visits the first count vertices, and keeps the one that may follow them.
func (c *cutter) emit(count int) {
	if count == 0 || c.err != nil {
		return
	}
	arcs, front := c.Offsets[count], c.Piece
	front.Vertices, front.Offsets, front.Targets = c.Vertices[:count], c.Offsets[:count+1], c.Targets[:arcs]
	if c.Weights != nil {
		front.Weights = c.Weights[:arcs]
	}
	c.err = c.visit(&front)

	c.Vertices, c.Targets = append(c.Vertices[:0], c.Vertices[count:]...), append(c.Targets[:0], c.Targets[arcs:]...)
	if c.Weights != nil {
		c.Weights = append(c.Weights[:0], c.Weights[arcs:]...)
	}
	if c.Offsets = c.Offsets[:1]; len(c.Vertices) > 0 {
		c.Offsets = append(c.Offsets, int64(len(c.Targets)))
	}
}
