// Package subproblem states some vertices of a graph as a problem of their own, for the
// in-memory methods, while all other vertices stand still.
//
// It serves Sunder's own binaries and is not a stable API.
package subproblem

import (
	"iter"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

// A Dealer sends own vertices, with all that is known of them, to the groups of the next job.
type Dealer struct {
	r                      *ranges.Range
	parts, fixed, previous []int32
	table                  *block.Table
	// By arc, the neighbour's id and part.
	neighbours []int64
	theirs     []int32
}

// NewDealer takes the part of each own vertex and each ghost.
func NewDealer(t *stage.Task, r *ranges.Range, parts []int32) *Dealer {
	return &Dealer{
		r, parts, stage.Stored[int32](t, protocol.Fixed), stage.Stored[int32](t, protocol.Previous), t.Out.Table(protocol.Dealt),
		ident.Gather(nil, r.IDs, r.Graph.Targets), ident.Gather(nil, parts, r.Graph.Targets),
	}
}

func entry(list []int32, v int32) int32 {
	if list == nil {
		return method.Free
	}
	return list[v]
}

// Deal sends a vertex that is no hub. The caller may add fields to its row.
func (d *Dealer) Deal(v int32, group int) *block.Writer {
	id, g := d.r.IDs[v], d.r.Graph
	row := d.table.Row(group).Key(id).Int(int64(d.parts[v])).Signed(int64(entry(d.fixed, v))).Signed(int64(entry(d.previous, v)))
	for column := range g.VertexWeights {
		row.Int(g.WeightColumn(column).At(int(v)))
	}
	targets, weights := g.Arcs(v)
	if weights != nil {
		row.Int(int64(2*len(targets) + 1))
	} else {
		row.Int(int64(2 * len(targets)))
	}
	for arc := g.Offsets[v]; arc < g.Offsets[v+1]; arc++ {
		if row.Signed(d.neighbours[arc] - id).Int(int64(d.theirs[arc])); weights != nil {
			row.Int(g.EdgeWeights[arc])
		}
		id = d.neighbours[arc]
	}
	return row
}

// A Piece is some vertices with their arcs. A target of Graph is one of them, or else their
// number plus the part of the neighbour outside.
type Piece struct {
	IDs                    []int64
	Graph                  *graph.Graph
	Parts, Fixed, Previous []int32

	neighbours []int64 // by arc
}

func newPiece(columns int) *Piece {
	return &Piece{Graph: &graph.Graph{Offsets: []int64{0}, VertexWeights: make([][]int64, columns)}}
}

// EachPiece cuts a group's rows into pieces that fit the task. rest, if not nil, takes the
// fields that the dealer's caller added.
func EachPiece(t *stage.Task, rest func(*block.Reader), visit func(*Piece)) {
	p := newPiece(t.Columns)
	for rows := t.In.Table(protocol.Dealt); rows.Next(); {
		if p.read(rows); rest != nil {
			rest(rows)
		}
		vertices := budget.Vertices(int64(len(p.IDs)), t.Columns-1)
		if int64(len(p.neighbours)) >= t.Budget.Arcs(vertices, p.Graph.EdgeWeights != nil) {
			visit(p.link())
			p = newPiece(t.Columns)
		}
	}
	if t.In.Drop(protocol.Dealt); len(p.IDs) > 0 && t.In.Err() == nil {
		visit(p.link())
	}
}

func (p *Piece) read(row *block.Reader) {
	id, g := row.Key(), p.Graph
	p.add(id, int32(row.Int()), int32(row.Signed()), int32(row.Signed()))
	for column, weights := range g.VertexWeights {
		g.VertexWeights[column] = append(weights, row.Int())
	}
	header := row.Int()
	for range header / 2 {
		id += row.Signed()
		if p.neighbours, g.Targets = append(p.neighbours, id), append(g.Targets, int32(row.Int())); header&1 == 1 {
			g.EdgeWeights = append(g.EdgeWeights, row.Int())
		}
	}
	g.Offsets = append(g.Offsets, int64(len(g.Targets)))
}

func (p *Piece) add(id int64, part, fixed, previous int32) {
	p.IDs, p.Parts, p.Fixed, p.Previous = append(p.IDs, id), append(p.Parts, part), append(p.Fixed, fixed), append(p.Previous, previous)
}

// link turns the targets from the neighbours' parts into what Piece describes.
func (p *Piece) link() *Piece {
	var inside ident.Numbering
	inside.Reserve(len(p.IDs))
	found := make([]int32, max(len(p.IDs), len(p.neighbours)))
	inside.OfAll(found, p.IDs)
	inside.FindAll(found, p.neighbours)
	for arc, u := range found[:len(p.neighbours)] {
		if p.Graph.Targets[arc] += int32(len(p.IDs)); u >= 0 {
			p.Graph.Targets[arc] = u
		}
	}
	for _, list := range []*[]int32{&p.Fixed, &p.Previous} {
		if slices.Max(*list) == method.Free {
			*list = nil
		}
	}
	return p
}

// OfRange is the piece of all own vertices but the hubs, and the local number of each.
func OfRange(t *stage.Task, r *ranges.Range, parts []int32) (p *Piece, locals []int32) {
	p = newPiece(t.Columns)
	g, fixed, previous := p.Graph, stage.Stored[int32](t, protocol.Fixed), stage.Stored[int32](t, protocol.Previous)
	for v := range int32(r.Own()) {
		if r.IsHub(v) {
			continue
		}
		p.add(r.IDs[v], parts[v], entry(fixed, v), entry(previous, v))
		for column, weights := range g.VertexWeights {
			g.VertexWeights[column] = append(weights, r.Graph.WeightColumn(column).At(int(v)))
		}
		targets, weights := r.Graph.Arcs(v)
		for _, u := range targets {
			p.neighbours, g.Targets = append(p.neighbours, r.IDs[u]), append(g.Targets, parts[u])
		}
		g.Offsets, g.EdgeWeights, locals = append(g.Offsets, int64(len(g.Targets))), append(g.EdgeWeights, weights...), append(locals, v)
	}
	if len(locals) == 0 {
		return nil, nil
	}
	return p.link(), locals
}

// SendMoves sends the move of each vertex that has another part now, and adds it to changes.
func (p *Piece) SendMoves(t *stage.Task, parts []int32, changes assignment.Loads) {
	moves := t.Out.Table(protocol.Moves)
	for v, part := range parts {
		if part == p.Parts[v] {
			continue
		}
		changes.Add(p.Graph, v, p.Parts[v], p.Previous, -1)
		changes.Add(p.Graph, v, part, p.Previous, +1)
		SendMove(moves, &t.Layout, p.IDs[v], part, slices.Values(p.neighbours[p.Graph.Offsets[v]:p.Graph.Offsets[v+1]]))
	}
}

// SendMove tells a vertex's new part to its own range, and to those of its neighbours.
func SendMove(moves *block.Table, layout *ranges.Layout, id int64, part int32, neighbours iter.Seq[int64]) {
	home, last := layout.Owner(id), -1
	moves.Row(home).Key(id).Int(int64(part))
	for neighbour := range neighbours {
		if to := layout.Owner(neighbour); to != last && to != home {
			last = to
			moves.Row(to).Key(id).Int(int64(part))
		}
	}
}
