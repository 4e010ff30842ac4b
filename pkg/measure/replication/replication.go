// Package replication measures a partition of edges by the copies of vertices
// that it needs: a vertex has a copy in each part that holds one of its edges.
//
// In memory such a partition is a part for each arc of a graph, the same for
// both arcs of an edge. A two-sided graph numbers its left vertices first.
//
// It serves Sunder's own binaries and is not a stable API.
package replication

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// Figures describe a partition of edges. Vertices without an edge do not count.
type Figures struct {
	Vertices int64 `json:"vertices"`
	Edges    int64 `json:"edges"`
	K        int   `json:"k"`
	// ReplicationFactor is copies over vertices.
	ReplicationFactor float64 `json:"replication_factor"`
	// Left and Right are nil for a one-sided graph.
	Left  *Side `json:"left,omitempty"`
	Right *Side `json:"right,omitempty"`
	// EdgeImbalance is the most edges in a part over ceil(edges/k), less 1.
	// Imbalance is the same figure, under the name of the flag that bounds it.
	EdgeImbalance float64 `json:"edge_imbalance"`
	Imbalance     float64 `json:"imbalance"`
	// Messages is what one round of synchronising sends: each mirror reports to
	// its master and hears back.
	Messages int64 `json:"messages"`
}

// A Side holds the figures of one side's vertices.
type Side struct {
	Vertices int64 `json:"vertices"`
	// Replicated counts the vertices with more than one copy.
	Replicated        int64   `json:"replicated"`
	Copies            int64   `json:"copies"`
	ReplicationFactor float64 `json:"replication_factor"`
}

// A Tally holds sums over vertices.
type Tally struct {
	// By side, left first. All of a one-sided graph counts as right.
	vertices, replicated, copies [2]int64
	// Arcs counts by part, so that each edge counts twice.
	Arcs []int64
}

// NewTally returns an empty tally of k parts.
func NewTally(k int) *Tally { return &Tally{Arcs: make([]int64, k)} }

// AddVertex counts a vertex with that many copies. Its arcs are the caller's to add.
func (t *Tally) AddVertex(left bool, copies int) {
	side := 1
	if left {
		side = 0
	}
	t.vertices[side] += int64(min(copies, 1))
	t.copies[side] += int64(copies)
	if copies > 1 {
		t.replicated[side]++
	}
}

func (t *Tally) add(other *Tally) {
	for side := range t.vertices {
		t.vertices[side] += other.vertices[side]
		t.replicated[side] += other.replicated[side]
		t.copies[side] += other.copies[side]
	}
	for part, arcs := range other.Arcs {
		t.Arcs[part] += arcs
	}
}

// Figures sums the tally up.
func (t *Tally) Figures() Figures {
	k := int64(len(t.Arcs))
	copies := t.copies[0] + t.copies[1]
	f := Figures{Vertices: t.vertices[0] + t.vertices[1], Edges: graph.Weights(t.Arcs).Sum(int(k)) / 2, K: int(k)}
	f.ReplicationFactor, f.Messages = ratio(copies, f.Vertices), 2*(copies-f.Vertices)
	even := (f.Edges + k - 1) / k
	f.EdgeImbalance = ratio(slices.Max(t.Arcs)/2-even, even)
	f.Imbalance = f.EdgeImbalance
	if t.vertices[0] > 0 {
		f.Left, f.Right = t.side(0), t.side(1)
	}
	return f
}

func (t *Tally) side(i int) *Side {
	return &Side{t.vertices[i], t.replicated[i], t.copies[i], ratio(t.copies[i], t.vertices[i])}
}

func ratio(a, b int64) float64 { return float64(a) / float64(max(b, 1)) }

// Of measures the partition that puts arc i of g in parts[i], one of 0..k-1. The
// vertices below left are the left side; with 0 the graph has one side.
func Of(g *graph.Graph, left int, parts []int32, k, threads int) Figures {
	tallies, sets := make([]*Tally, max(threads, 1)), make([]*Copies, max(threads, 1))
	parallel.For(threads, g.Vertices(), parallel.Grain, func(worker, lo, hi int) {
		if tallies[worker] == nil {
			tallies[worker], sets[worker] = NewTally(k), NewCopies(k)
		}
		t, copies := tallies[worker], sets[worker]
		for v := lo; v < hi; v++ {
			own := parts[g.Offsets[v]:g.Offsets[v+1]]
			for _, part := range own {
				t.Arcs[part]++
			}
			copies.Set(own)
			t.AddVertex(v < left, len(copies.Parts))
		}
	})
	total := NewTally(k)
	for _, t := range tallies {
		if t != nil {
			total.add(t)
		}
	}
	return total.Figures()
}

// Flat is the tally as one list, which AddFlat adds.
func (t *Tally) Flat() []int64 {
	return slices.Concat(t.vertices[:], t.replicated[:], t.copies[:], t.Arcs)
}

// AddFlat adds a list that Flat made.
func (t *Tally) AddFlat(flat []int64) {
	t.add(&Tally{[2]int64(flat), [2]int64(flat[2:]), [2]int64(flat[4:]), flat[6:]})
}
