package vertexcut

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// balanceWeight is HDRF's lambda. At 1 or below, a copy always outweighs balance.
const balanceWeight = 1.1

// An EdgeStream is HDRF, "high degree replicated first". It places one edge at a
// time, and where an end must be copied it prefers the one of higher degree.
type EdgeStream struct {
	// Placement has no nodes. Each vertex is a net, whose size is its degree.
	*hyper.Placement
	worth    []float64 // by part, for the edge at hand
	heaviest int64
}

// NewEdgeStream goes on from the copies and loads that p has.
func NewEdgeStream(p *hyper.Placement) *EdgeStream {
	s := &EdgeStream{Placement: p, worth: make([]float64, p.K())}
	for _, load := range p.Loads {
		s.heaviest = max(s.heaviest, load)
	}
	return s
}

// Place gives the edge between u and v its part. Some part must have room.
func (s *EdgeStream) Place(u, v int32) int32 {
	ends, draw := [2]int32{u, v}, random.Hash(uint64(u), v)
	degrees := float64(s.Sizes[u]) + float64(s.Sizes[v])
	worthOf := func(end int32) float64 { return 2 - float64(s.Sizes[end])/degrees }
	wide := make([]int32, 0, len(ends))
	for _, end := range ends {
		if s.Wide(end) {
			wide = append(wide, end)
			continue
		}
		for _, c := range s.Copies(end) {
			s.worth[c.Part] += worthOf(end)
		}
	}
	// No part without a copy beats the lightest.
	best := s.Lightest()
	spread := float64(1 + s.heaviest - s.Loads[best])
	score := func(part int32) float64 {
		worth := s.worth[part]
		for _, end := range wide {
			if s.Reaches(end, part) {
				worth += worthOf(end)
			}
		}
		return worth + balanceWeight*float64(s.heaviest-s.Loads[part])/spread
	}
	bestScore := score(best)
	for _, end := range ends {
		for _, c := range s.Candidates(end, draw) {
			if score := score(c.Part); score > bestScore && s.Loads[c.Part] < s.Limit {
				best, bestScore = c.Part, score
			}
			s.worth[c.Part] = 0
		}
	}
	s.AddPins(u, best, 1)
	s.AddPins(v, best, 1)
	s.SetLoad(best, s.Loads[best]+1)
	s.heaviest = max(s.heaviest, s.Loads[best])
	return best
}

// streamEdges runs HDRF on the edges of one vertex after another, in a seeded order.
func streamEdges(ctx context.Context, g *graph.Graph, o Options, parts []int32) {
	h := &hyper.Hypergraph{Sizes: make([]int32, g.Vertices())}
	for v := range h.Sizes {
		h.Sizes[v] = int32(g.Degree(int32(v)))
	}
	stream := NewEdgeStream(hyper.NewPlacement(h, o.K, o.Limit(g.Edges()), nil))
	for i, u := range random.New(o.Seed).Permutation(g.Vertices()) {
		if i%256 == 0 && ctx.Err() != nil {
			return
		}
		for arc := g.Offsets[u]; arc < g.Offsets[u+1]; arc++ {
			parts[arc] = unset
			if v := g.Targets[arc]; u < v {
				parts[arc] = stream.Place(u, v)
			}
		}
	}
	fillEmptyParts(nil, parts, o.K)
	mirror(g, parts, o.Threads)
}
