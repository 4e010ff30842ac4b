// Package method states the problem that the algorithms beneath it solve. An
// algorithm knows nothing of files, flags or Hadoop.
//
// It serves Sunder's own binaries and is not a stable API.
package method

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure/topology"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// Free marks a vertex that has no part in Problem.Fixed or Problem.Previous.
const Free = -1

// A Problem asks for a part for each vertex of a graph.
type Problem struct {
	Graph *graph.Graph
	// Limits holds the most that each part may weigh, for each column of the
	// graph's vertex weights. A bound on edge load is one more such column.
	Limits balance.Loads
	// Floors holds the least that each part may weigh, for none, some or all of the
	// first columns. With SoftFloors they are an aim, and missing them is no error.
	Floors     balance.Loads
	SoftFloors bool
	// Fixed holds the part that each vertex must end in, or Free. Nil pins none.
	Fixed []int32
	// Previous holds each vertex's part in an older partition, or Free. If it is
	// not nil, at most MaxMoves vertices may end in another part than that.
	Previous []int32
	MaxMoves int64
	// MoveCosts holds how many moves each vertex counts as. Nil means 1.
	MoveCosts graph.Weights
	// Connected lets each part hold at most one piece of any component of the graph.
	Connected bool

	// The objective is the cut, unless one of these three is set.
	// MaxPartCut asks to lower the largest cut of any one part.
	MaxPartCut bool
	// Nets has a node for each vertex, and asks to lower the copies of its nets. The
	// graph's edges then only guide coarsening and the first cut. See ForVolume.
	Nets *hyper.Hypergraph
	// Hierarchy asks to lower the sum of the edges' weights times their distances,
	// which must be whole numbers, as Hierarchy.Whole makes them.
	Hierarchy *topology.Hierarchy
	// OuterCuts, for MaxPartCut, may add to each part's cut what lies outside this graph.
	OuterCuts []int64

	// Seed decides every random choice, and Threads, at least 1, decides none.
	Seed    uint64
	Threads int

	// The rest only words errors. Name, if not nil, gives a vertex's id. Sizes are
	// the shares that Limits came from, or nil. EdgeLoad says that the last column
	// of weights holds degrees.
	Name     func(vertex int32) string
	Sizes    []float64
	EdgeLoad bool
}

// K is the number of parts.
func (p *Problem) K() int { return p.Limits.K() }

// Pinned reports whether v must end in a given part.
func (p *Problem) Pinned(v int32) bool { return p.Fixed != nil && p.Fixed[v] != Free }

// Track weighs the parts of a partition against the limits and the floors.
func (p *Problem) Track(parts []int32) *balance.Tracker {
	return balance.NewTracker(p.Graph, parts, p.Limits, p.Threads).WithFloors(p.Floors)
}

// Promised returns p without the floors that are only an aim.
func (p Problem) Promised() Problem {
	if p.SoftFloors {
		p.Floors = nil
	}
	return p
}

// Moves counts the moves that lead from p.Previous to parts.
func (p *Problem) Moves(parts []int32) (moves int64) {
	for v, home := range p.Previous {
		if home != Free && home != parts[v] {
			moves += p.MoveCosts.At(v)
		}
	}
	return moves
}

// Even returns the plain problem of k parts of equal weight.
func Even(g *graph.Graph, k int, imbalance float64) Problem {
	limits := make(balance.Loads, g.WeightColumns())
	for column := range limits {
		limits[column] = balance.Limits(g.TotalWeight(column), k, imbalance, nil)
	}
	return Problem{Graph: g, Limits: limits, Seed: 1, Threads: 1}
}

// Relaxed returns p with bounds that leave each part, on both sides of its share
// of the weight, room for a vertex of mean weight. Coarse levels need this,
// since their vertices are too heavy for a tight bound.
func (p Problem) Relaxed() Problem {
	limits, floors := balance.NewLoads(len(p.Limits), p.K()), balance.NewLoads(len(p.Floors), p.K())
	for column := range limits {
		total, room := float64(p.Graph.TotalWeight(column)), 0.0
		for _, limit := range p.Limits[column] {
			room += float64(limit)
		}
		for part, limit := range p.Limits[column] {
			share := total * float64(limit) / max(room, total, 1)
			play := min(total/float64(max(p.Graph.Vertices(), 1)), share/4)
			if limits[column][part] = max(limit, int64(share+play)); column < len(floors) {
				floors[column][part] = min(p.Floors[column][part], int64(share-play))
			}
		}
	}
	p.Limits, p.Floors = limits, floors
	return p
}
