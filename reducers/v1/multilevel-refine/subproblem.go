package main

import (
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	shared "github.com/sunder-graph/sunder/pkg/scaleout/subproblem"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

// whole is what the side files say of the whole graph.
type whole struct {
	task                     *stream.Task
	parts, weights, previous *array.File // the last may be nil
}

// A subproblem is a piece as a graph of its own. After the piece's vertices comes
// one anchor for each part: fixed, of no weight, and standing for all the part's
// vertices outside the piece. Parts that the piece can neither leave nor join are
// left out, since edges to them are cut whatever happens here.
type subproblem struct {
	method.Problem
	parts   []int32
	names   []int64 // the real part behind each of the subproblem's
	started []int64 // the real part of each of the piece's vertices
	leaving int64   // the weight of their arcs to other parts, at the start
}

func (w whole) subproblem(p *piece.Piece, share *allowance) (*subproblem, error) {
	local, numbers := p.Local()
	partOf := side.Parts(w.task, w.parts, nil, numbers, share.room.K())
	if slices.Contains(partOf, record.None) {
		return nil, errors.New("a vertex has no part")
	}
	sub := &subproblem{started: slices.Clone(partOf[:len(p.Vertices)]), leaving: leaving(local, partOf)}
	sub.Seed, sub.Threads = random.Hash(w.task.Seed(), p.Vertices[0]), parallel.Threads(0)
	localPart := sub.nameParts(share)
	for _, part := range sub.started {
		sub.parts = append(sub.parts, localPart[part])
	}

	sub.Graph = shared.Anchored(local, len(sub.names), func(ghost int32) int32 { return localPart[partOf[ghost]] })
	anchors := sub.Graph.Vertices() - len(p.Vertices)
	if anchors > 0 || w.previous != nil {
		sub.Fixed = slices.Repeat([]int32{method.Free}, len(p.Vertices))
	}
	for part := range int32(anchors) {
		sub.parts, sub.Fixed = append(sub.parts, part), append(sub.Fixed, part)
	}
	for column := range share.room {
		sub.Graph.VertexWeights = append(sub.Graph.VertexWeights, append(w.weights.Gather(nil, p.Vertices, column), make([]int64, anchors)...))
	}
	if w.previous != nil {
		sub.recall(w.previous.Gather(nil, p.Vertices, 0), localPart)
	}
	return sub, nil
}

func leaving(g *graph.Graph, partOf []int64) (weight int64) {
	for v := range int32(g.Vertices()) {
		targets, weights := g.Arcs(v)
		for i, u := range targets {
			if partOf[u] != partOf[v] {
				weight += weights.At(i)
			}
		}
	}
	return weight
}

// nameParts fills in names, and returns its inverse, with method.Free for a part left out.
func (s *subproblem) nameParts(share *allowance) []int32 {
	localPart := slices.Repeat([]int32{method.Free}, share.room.K())
	include := func(part int64) {
		if localPart[part] == method.Free {
			localPart[part], s.names = int32(len(s.names)), append(s.names, part)
		}
	}
	for _, part := range s.started {
		include(part)
	}
	for part, room := range share.room[0] {
		if room > 0 {
			include(int64(part))
		}
	}
	return localPart
}

// recall sets Previous. It also pins a vertex of each part, since no move may be
// left to fill a part that has become empty.
func (s *subproblem) recall(homes []int64, localPart []int32) {
	s.Previous = slices.Repeat([]int32{method.Free}, len(s.parts))
	pinned := make([]bool, len(s.names))
	for v, home := range homes {
		// A vertex whose old part is out of reach has moved for good, and costs no more.
		if home != record.None && home < int64(len(localPart)) {
			s.Previous[v] = localPart[home]
		}
		if part := s.parts[v]; !pinned[part] {
			s.Fixed[v], pinned[part] = part, true
		}
	}
}

func (s *subproblem) cut() int64 {
	return tally.Of(s.Graph, s.parts, len(s.names), s.Threads).TotalCut()
}
