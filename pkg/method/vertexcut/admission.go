package vertexcut

import "github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"

// A Admission keeps the promise of balance where tasks have chosen parts without
// seeing each other. Items pass it one by one, best the heaviest first. No part ends
// above the limit, nor empty if there are k items or more.
type Admission struct {
	parts *hyper.Placement // without nodes
	// Waiting counts the items that are still to come.
	Waiting int64
	empty   int64
}

// NewAdmission starts with k empty parts.
func NewAdmission(k int, limit, items int64) *Admission {
	return &Admission{hyper.NewPlacement(&hyper.Hypergraph{}, k, limit, nil), items, int64(k)}
}

// Admit gives an item of that many edges the part that it wants, which may be
// hyper.Unplaced, or else the lightest. If the item fits nowhere, or items are too few
// to fill the parts, Admit returns hyper.Unplaced: its edges must then come singly.
func (g *Admission) Admit(wanted int32, edges int64) int32 {
	p, part := g.parts, wanted
	if part == hyper.Unplaced || p.Loads[part]+edges > p.Limit || g.Waiting <= g.empty && p.Loads[part] > 0 {
		part = p.Lightest()
	}
	if p.Loads[part]+edges > p.Limit || g.Waiting < g.empty && edges > 1 {
		g.Waiting += edges - 1
		return hyper.Unplaced
	}
	if g.Waiting--; p.Loads[part] == 0 {
		g.empty--
	}
	p.SetLoad(part, p.Loads[part]+edges)
	return part
}
