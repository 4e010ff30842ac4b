package method

import "github.com/sunder-graph/sunder/pkg/method/balance"

// A Shard is the vertices that one process moves: all of them, or a range. The
// arcs of a range may lead to numbers past its last vertex, which stand for the
// vertices of other shards and never move.
type Shard struct {
	Problem
	// Parts has an entry for each number that an arc leads to.
	Parts []int32
	// Loads holds what the parts of the whole graph weigh.
	Loads balance.Loads
	// Peers is the number of shards that move at once, from the same loads. Each
	// expects the others to do as it does, and so books a move that often.
	Peers int64
}

// Whole returns the shard that holds all of a partition.
func Whole(p Problem, parts []int32) Shard {
	return Shard{Problem: p, Parts: parts, Loads: balance.LoadsOf(p.Graph, parts, p.K()), Peers: 1}
}

// MoveLoad takes the weight of v from the load of one part to another's.
func (s *Shard) MoveLoad(v, from, to int32) {
	for column, loads := range s.Loads {
		weight := s.Peers * s.Graph.WeightColumn(column).At(int(v))
		loads[from] -= weight
		loads[to] += weight
	}
}
