package subproblem

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
)

// A Share is a task's part of the slack. The shares of all tasks add up to the whole partition's.
type Share protocol.Slack

// NewShare gives a group all the slack of its own parts. If groupOf is nil, it gives an even
// share of every part's.
func NewShare(whole protocol.Slack, groupOf []int32, group, groups int) *Share {
	of := func(whole balance.Loads) balance.Loads {
		own := make(balance.Loads, len(whole))
		for column, amounts := range whole {
			own[column] = make([]int64, len(amounts))
			for part, amount := range amounts {
				if groupOf == nil {
					own[column][part] = evenShare(amount, (group+part)%groups, groups)
				} else if int(groupOf[part]) == group {
					own[column][part] = amount
				}
			}
		}
		return own
	}
	return &Share{Room: of(whole.Room), Spare: of(whole.Spare), Moves: evenShare(whole.Moves, group, groups)}
}

// evenShare is the i-th of count whole shares that add up to total.
func evenShare(total int64, i, count int) int64 {
	if total < 0 {
		return -evenShare(-total, i, count)
	}
	return (total + int64(i)) / int64(count)
}

// A Problem is a piece as a graph of its own. After the piece's vertices comes one anchor
// for each part: fixed, of no weight, and standing for all the part's vertices outside.
type Problem struct {
	method.Problem
	// Parts has an entry for each vertex and anchor, and Names gives the real part behind each value.
	Parts, Names []int32

	vertices int
	share    *Share
}

// State puts what the piece holds, and the share, at the piece's disposal. Parts that it can
// neither leave nor join are left out unless all are asked for, since edges to them are cut
// whatever happens here. With all parts, each keeps its number.
func (p *Piece) State(share *Share, allParts bool, seed uint64, threads int) *Problem {
	s := &Problem{vertices: len(p.IDs), share: share}
	s.Seed, s.Threads, s.SoftFloors = seed, threads, true // the driver holds the whole to its floors
	local := slices.Repeat([]int32{method.Free}, share.Room.K())
	include := func(part int32) {
		if local[part] == method.Free {
			local[part], s.Names = int32(len(s.Names)), append(s.Names, part)
		}
	}
	for part := range int32(len(local)) {
		if allParts || slices.ContainsFunc(share.Room, func(room []int64) bool { return room[part] > 0 }) {
			include(part)
		}
	}
	for _, part := range p.Parts {
		include(part)
		s.Parts = append(s.Parts, local[part])
	}
	s.Graph = Anchored(p.Graph, len(s.Names), func(outside int32) int32 { return local[int(outside)-s.vertices] })
	anchors := s.Graph.Vertices() - s.vertices
	if s.Fixed = translate(p.Fixed, local); s.Fixed == nil && (anchors > 0 || p.Previous != nil) {
		s.Fixed = slices.Repeat([]int32{method.Free}, s.vertices)
	}
	// A vertex whose old part is out of reach has moved for good, and costs no more.
	if s.Previous = translate(p.Previous, local); s.Previous != nil {
		s.Previous = append(s.Previous, slices.Repeat([]int32{method.Free}, anchors)...)
	}
	for part := range int32(anchors) {
		s.Parts, s.Fixed = append(s.Parts, part), append(s.Fixed, part)
	}
	for _, weights := range p.Graph.VertexWeights[:len(share.Room)] {
		s.Graph.VertexWeights = append(s.Graph.VertexWeights, append(weights[:s.vertices:s.vertices], make([]int64, anchors)...))
	}
	s.account(+1)
	s.Limits, s.Floors, s.MaxMoves = s.bounds(share.Room, +1), s.bounds(share.Spare, -1), share.Moves
	return s
}

// bounds picks the piece's parts from a share that has been credited with what the piece holds.
func (s *Problem) bounds(amounts balance.Loads, sign int64) (bounds balance.Loads) {
	for _, byPart := range amounts {
		column := make([]int64, len(s.Names))
		for at, part := range s.Names {
			column[at] = max(sign*byPart[part], 0)
		}
		bounds = append(bounds, column)
	}
	return bounds
}

func translate(parts, local []int32) []int32 {
	translated := slices.Clone(parts)
	for v, part := range parts {
		if translated[v] = method.Free; part != method.Free && int(part) < len(local) {
			translated[v] = local[part]
		}
	}
	return translated
}

// KeepPartsFilled pins a vertex of each part. Under a move budget none may be left to fill
// a part that has become empty.
func (s *Problem) KeepPartsFilled() {
	pinned := make([]bool, s.K())
	for v, part := range s.Parts[:s.vertices] {
		if !pinned[part] {
			s.Fixed[v], pinned[part] = part, true
		}
	}
}

// Result charges the share with what the piece holds now, and returns its vertices' real parts.
func (s *Problem) Result() []int32 {
	s.account(-1)
	parts := make([]int32, s.vertices)
	for v := range parts {
		parts[v] = s.Names[s.Parts[v]]
	}
	return parts
}

func (s *Problem) account(sign int64) {
	for column, loads := range balance.LoadsOf(s.Graph, s.Parts, len(s.Names)) {
		for at, part := range s.Names {
			if s.share.Room[column][part] += sign * loads[at]; column < len(s.share.Spare) {
				s.share.Spare[column][part] -= sign * loads[at]
			}
		}
	}
	s.share.Moves = max(s.share.Moves+sign*s.Moves(s.Parts), 0)
}

// Anchored replaces the targets of g that lie past its vertices by anchors, or by nothing if
// none has one. anchorOf gives such a target's anchor, or method.Free.
func Anchored(g *graph.Graph, anchors int, anchorOf func(outside int32) int32) *graph.Graph {
	n := int32(g.Vertices())
	if !slices.ContainsFunc(g.Targets, func(u int32) bool { return u >= n && anchorOf(u) != method.Free }) {
		anchors = 0
	}
	linked := links.New(anchors)
	return ranges.Collect(int(n)+anchors, anchors > 0 || g.EdgeWeights != nil, func(arc func(from, to int32, weight int64)) {
		for v := range n {
			linked.Gather(nil, nil, nil)
			targets, weights := g.Arcs(v)
			for i, u := range targets {
				if u < n {
					arc(v, u, weights.At(i))
				} else if anchor := anchorOf(u); anchor != method.Free {
					linked.Add(anchor, weights.At(i))
				}
			}
			for _, anchor := range linked.Parts() {
				arc(v, n+anchor, linked.To(anchor))
				arc(n+anchor, v, linked.To(anchor))
			}
		}
	})
}
