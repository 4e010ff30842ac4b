package pulp

import "slices"

// A Variant is one of the paper's three algorithms.
type Variant int

const (
	// Plain balances vertices and lowers the total cut.
	Plain Variant = iota
	// M also balances edge loads, which are the last column of vertex weights.
	M
	// MM also lowers the largest cut of any one part.
	MM
)

// A Phase is a few sweeps under one rule.
type Phase int

// The paper's PuLP-p, -vp, -vr, -cp and -cr.
const (
	Start Phase = iota
	BalanceVertices
	RefineVertices
	BalanceEdges
	RefineEdges
)

// The defaults of the paper's table I.
const (
	// EdgeImbalance is the bound on edge load of M and MM if none is given.
	EdgeImbalance = 0.5
	// No part falls below this share of its even weight.
	smallestShare = 0.25

	outerRounds   = 3
	startSweeps   = 3
	balanceSweeps = 5
	refineSweeps  = 10
)

// VertexPhases lists the phases that every variant runs.
func VertexPhases() []Phase {
	return append([]Phase{Start}, slices.Repeat([]Phase{BalanceVertices, RefineVertices}, outerRounds)...)
}

// EdgePhases lists the phases that M and MM add.
func EdgePhases() []Phase { return slices.Repeat([]Phase{BalanceEdges, RefineEdges}, outerRounds) }

func (p Phase) String() string {
	return [...]string{"spreading labels", "balancing vertices", "refining", "balancing edges", "refining with edges balanced"}[p]
}

func (p Phase) sweeps() int {
	return [...]int{startSweeps, balanceSweeps, refineSweeps, balanceSweeps, refineSweeps}[p]
}

// ByDegree reports whether a neighbour's vote counts as often as it has edges.
func (p Phase) ByDegree() bool { return p == Start || p == BalanceVertices }

func (p Phase) refines() bool { return p == RefineVertices || p == RefineEdges }

func (p Phase) boundsEdges() bool { return p == BalanceEdges || p == RefineEdges }

// BoundsCuts reports whether the phase needs the cut of each part.
func (v Variant) BoundsCuts(p Phase) bool { return v == MM && p.boundsEdges() }
