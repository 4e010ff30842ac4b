// Package assignment keeps the parts of a range's vertices from job to job, and weighs
// and measures them for the driver.
//
// It serves Sunder's own binaries and is not a stable API.
package assignment

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

// Read returns the part of each own vertex and each ghost, with all moves applied. A
// vertex without a part is in part K. A level that has no Parts yet takes those of its clusters.
func Read(t *stage.Task, r *ranges.Range) []int32 {
	parts := stage.Stored[int32](t, protocol.Parts)
	if parts == nil && t.In.Has(protocol.Labels) {
		return project(t, r)
	}
	if parts == nil {
		parts = slices.Repeat([]int32{int32(t.K)}, len(r.IDs))
	}
	if t.In.Has(protocol.GhostParts) {
		for u, row := range r.Ghosts(t.In.Table(protocol.GhostParts)) {
			parts[u] = int32(row.Int())
		}
	}
	t.EachAssigned(protocol.Moves, func(id, part int64) {
		if v, found := r.Find(id); found {
			parts[v] = int32(part)
		}
	})
	return parts
}

func project(t *stage.Task, r *ranges.Range) []int32 {
	var clusters ident.Numbering
	parts := make([]int32, len(r.IDs))
	clusters.OfAll(parts, clustering.Labels(t, r))
	partOf := slices.Repeat([]int32{int32(t.K)}, len(clusters.Values))
	t.EachAssigned(protocol.Moves, func(label, part int64) {
		if cluster := clusters.Find(label); cluster >= 0 {
			partOf[cluster] = int32(part)
		}
	})
	return ident.Gather(parts[:0], partOf, parts)
}

// Save stores the parts, and reports their Loads.
func Save(t *stage.Task, r *ranges.Range, parts []int32) {
	stage.Store(t, protocol.Parts, parts)
	loads, previous := NewLoads(t.Columns, t.K), stage.Stored[int32](t, protocol.Previous)
	for v, part := range parts[:r.Own()] {
		loads.Add(r.Graph, v, part, previous, +1)
	}
	t.Report(protocol.Loads, loads.Flat()...)
}

// Publish tells the other ranges the part of every own vertex.
func Publish(t *stage.Task, r *ranges.Range, parts []int32) {
	r.Publish(t.Out.Table(protocol.GhostParts), func(v int32, row *block.Writer) { row.Int(int64(parts[v])) })
}

// SaveMoves is Save, and tells the other ranges which own vertices have left their parts of before.
func SaveMoves(t *stage.Task, r *ranges.Range, before, parts []int32) {
	Save(t, r, parts)
	r.PublishSome(t.Out.Table(protocol.Moves), func(v int32) bool { return parts[v] != before[v] },
		func(v int32, row *block.Writer) { row.Key(r.IDs[v]).Int(int64(parts[v])) })
}

// Loads is what the parts hold, and in a last part the vertices without one. Its columns
// are those of the table Weights, then the vertices, then those that left their previous part.
type Loads balance.Loads

// NewLoads returns k empty parts, for that many columns of Weights.
func NewLoads(columns, k int) Loads { return Loads(balance.NewLoads(columns+2, k+1)) }

// Add counts vertex v of g in a part, or with a sign of -1 takes it out. previous may be nil.
func (l Loads) Add(g *graph.Graph, v int, part int32, previous []int32, sign int64) {
	for column := range g.VertexWeights {
		l[column][part] += sign * g.WeightColumn(column).At(v)
	}
	if l.Vertices()[part] += sign; previous != nil && previous[v] != method.Free && previous[v] != part {
		l[len(l)-1][part] += sign
	}
}

// Vertices counts by part.
func (l Loads) Vertices() []int64 { return l[len(l)-2] }

// Degrees sums the input's degrees by part.
func (l Loads) Degrees() []int64 { return l[len(l)-3] }

// Moved counts the vertices that are not in their previous part.
func (l Loads) Moved() int64 { return tally.Total(l[len(l)-1]) }

// Flat is the loads as one list, which AddFlat adds.
func (l Loads) Flat() []int64 { return slices.Concat(l...) }

// AddFlat adds a list that Flat made.
func (l Loads) AddFlat(flat []int64) {
	for i, amount := range flat {
		l[i/len(l[0])][i%len(l[0])] += amount
	}
}

// Measure counts the range's share of the partition's figures, and reports it. A hub's arcs
// lie in many ranges, so the parts of its neighbours go to the driver, which counts its volume.
func Measure(t *stage.Task, r *ranges.Range, parts []int32) *tally.Tally {
	counts, all := tally.New(t.K, 0), r.AllArcs()
	theirs := ident.Gather(nil, parts, all.Targets)
	for v := range int32(len(r.IDs)) {
		if int(v) >= r.Own() && !r.IsHub(v) {
			continue
		}
		own, volume := parts[v], counts.Volume[parts[v]]
		counts.AddVertex(own)
		_, weights := all.Arcs(v)
		for i, other := range theirs[all.Offsets[v]:all.Offsets[v+1]] {
			if counts.AddArc(own, other, weights.At(i)); counts.Volume[own] > volume && r.IsHub(v) {
				counts.Volume[own] = volume
				t.Report(protocol.HubParts, r.IDs[v], int64(other))
			}
		}
		if int(v) >= r.Own() {
			counts.Vertices[own]--
		}
	}
	var flat []int64
	for _, sums := range counts.Sums() {
		flat = append(flat, *sums...)
	}
	if t.Report(protocol.Tally, flat...); t.Hierarchy != nil {
		t.Report(protocol.LevelCuts, t.Hierarchy.CutArcs(all, parts)...)
	}
	return counts
}
