// Package tally counts a partition's figures vertex by vertex, in sums that
// threads or tasks can add up in any order.
//
// It serves Sunder's own binaries and is not a stable API.
package tally

import (
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// A Tally holds, for each part, sums over its vertices.
type Tally struct {
	Vertices []int64
	Weights  [][]int64 // by column, then by part
	Arcs     []int64   // degrees
	Strength []int64   // weights of all arcs
	Cut      []int64   // weights of the arcs that leave the part
	Volume   []int64   // other parts that each vertex has a neighbour in

	visit    int64   // counts the calls of AddVertex
	lastSeen []int64 // for each part, the last visit that had a neighbour there
}

// New returns an empty tally of k parts and that many columns of vertex weights.
func New(k, columns int) *Tally {
	const padding = 8 // keeps two threads' tallies off one cache line
	t := &Tally{Weights: make([][]int64, columns), lastSeen: make([]int64, k, k+padding)}
	for _, sums := range t.Sums() {
		*sums = make([]int64, k, k+padding)
	}
	return t
}

// Sums lists every per-part sum, in a fixed order that ends with the weights.
func (t *Tally) Sums() []*[]int64 {
	sums := []*[]int64{&t.Vertices, &t.Arcs, &t.Strength, &t.Cut, &t.Volume}
	for column := range t.Weights {
		sums = append(sums, &t.Weights[column])
	}
	return sums
}

// AddVertex counts a vertex. Its weights are the caller's to add, and its arcs
// must follow before the next vertex.
func (t *Tally) AddVertex(part int32) {
	t.Vertices[part]++
	t.visit++
}

// AddArc counts an arc of the last vertex, from its part to that of a neighbour.
func (t *Tally) AddArc(from, to int32, weight int64) {
	t.Arcs[from]++
	t.Strength[from] += weight
	if from != to {
		t.Cut[from] += weight
		if t.lastSeen[to] != t.visit {
			t.lastSeen[to] = t.visit
			t.Volume[from]++
		}
	}
}

// addArcs is AddArc for all the arcs of the last vertex, whose targets are in those parts.
func (t *Tally) addArcs(from int32, parts []int32, weights graph.Weights) {
	t.Arcs[from] += int64(len(parts))
	t.Strength[from] += weights.Sum(len(parts))
	var differ int32
	for _, to := range parts {
		differ |= to ^ from
	}
	if differ == 0 {
		return
	}
	var cut, volume int64
	lastSeen, visit := t.lastSeen, t.visit
	lastSeen[from] = visit
	for i, to := range parts { // without a branch on the neighbour's part
		cut += weights.At(i) & (-int64(to^from) >> 63)
		volume -= (lastSeen[to] - visit) >> 63
		lastSeen[to] = visit
	}
	t.Cut[from] += cut
	t.Volume[from] += volume
}

// addRange counts the vertices lo..hi-1.
func (t *Tally) addRange(g *graph.Graph, block *arcs.Block, lo, hi int, parts []int32) {
	block.LoadRange(g, lo, hi)
	around := block.Look(parts)
	for i, own := range parts[lo:hi] {
		t.AddVertex(own)
		for column, sums := range t.Weights {
			sums[own] += g.WeightColumn(column).At(lo + i)
		}
		first, end := block.Span(i)
		t.addArcs(own, around[first:end], block.WeightsIn(first, end))
	}
}

// Add adds another tally of the same shape.
func (t *Tally) Add(other *Tally) {
	theirs := other.Sums()
	for i, sums := range t.Sums() {
		for part, value := range *theirs[i] {
			(*sums)[part] += value
		}
	}
}

// Of counts a whole graph. Every entry of parts must lie in [0, k).
func Of(g *graph.Graph, parts []int32, k, threads int) *Tally {
	tallies, blocks := make([]*Tally, max(threads, 1)), make([]arcs.Block, max(threads, 1))
	parallel.For(threads, g.Vertices(), parallel.Grain, func(worker, lo, hi int) {
		if tallies[worker] == nil {
			tallies[worker] = New(k, g.WeightColumns())
		}
		for first, end := range arcs.Ranges(g, lo, hi) {
			tallies[worker].addRange(g, &blocks[worker], first, end, parts)
		}
	})
	total := New(k, g.WeightColumns())
	for _, t := range tallies {
		if t != nil {
			total.Add(t)
		}
	}
	return total
}

// TotalCut is the weight of the edges between parts.
func (t *Tally) TotalCut() int64 { return Total(t.Cut) / 2 }

// Total adds up a sum over all parts.
func Total(sums []int64) int64 { return graph.Weights(sums).Sum(len(sums)) }
