// Package hyper places the favourite side of a two-sided graph, seen as a
// hypergraph. A favourite vertex is a node, which weighs as much as it has edges.
// A vertex of the other side is a net, and its neighbours are the net's pins. A net
// has a copy in each part that holds a pin, and copies are what a placement costs.
//
// It serves Sunder's own binaries and is not a stable API.
package hyper

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// Lists holds a list of numbers for each of 0..n-1, in flat arrays.
type Lists struct {
	// Offsets has n+1 entries: list i is Items[Offsets[i]:Offsets[i+1]].
	Offsets []int64
	Items   []int32
}

// Len is the number of lists.
func (l Lists) Len() int { return len(l.Offsets) - 1 }

// Of returns a view of one list.
func (l Lists) Of(i int32) []int32 { return l.Items[l.Offsets[i]:l.Offsets[i+1]] }

// Transposed returns for each item in [0, items) the lists that hold it, rising.
func (l Lists) Transposed(items int) Lists {
	offsets := make([]int64, items+2)
	for _, item := range l.Items {
		offsets[item+1]++
	}
	parallel.PrefixSum(offsets)
	holders := pages.Make[int32](len(l.Items))
	for i := range int32(l.Len()) {
		for _, item := range l.Of(i) {
			holders[offsets[item+1]] = i
			offsets[item+1]++
		}
	}
	return Lists{offsets[:items+1], holders}
}

// A Hypergraph is nodes and the nets that they are pins of.
type Hypergraph struct {
	// Nets lists the nets of each node.
	Nets Lists
	// Weights holds each node's number of edges.
	Weights []int64
	// Sizes holds each net's number of pins, or more if some lie outside this hypergraph.
	Sizes []int32
	// Costs holds the number of vertices that each net stands for. Nil means all 1.
	Costs []int32
}

// New makes the hypergraph in which each pin is an edge. Nets lie in [0, count).
func New(nets Lists, count int) *Hypergraph {
	h := &Hypergraph{Nets: nets, Weights: make([]int64, nets.Len()), Sizes: make([]int32, count)}
	for v := range h.Weights {
		h.Weights[v] = nets.Offsets[v+1] - nets.Offsets[v]
	}
	for _, net := range nets.Items {
		h.Sizes[net]++
	}
	return h
}

// Nodes is the number of nodes.
func (h *Hypergraph) Nodes() int { return len(h.Weights) }

// Cost is the number of vertices that a net stands for.
func (h *Hypergraph) Cost(net int32) int32 {
	if h.Costs == nil {
		return 1
	}
	return h.Costs[net]
}
