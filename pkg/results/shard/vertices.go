package shard

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// A VertexPartition is a graph in memory whose vertex v lies in Parts[v], below K.
type VertexPartition struct {
	Graph *graph.Graph
	ID    AppendID
	Parts []int32
	K     int
}

// Write writes the shards, with that many hops of halo.
func (p VertexPartition) Write(ctx context.Context, to Folder, hops, threads int) (Totals, error) {
	v := view{g: p.Graph, id: p.ID, owners: p.Parts}
	starts, members := parallel.Group(1, p.Parts, p.K)
	searches := make([]search, threads)
	return to.Write(ctx, v.shape(p.K, hops), threads, func(worker int, part int32, t Table, rows *Rows) error {
		switch own := members[starts[part]:starts[part+1]]; t {
		case Vertices:
			return v.writeVertices(rows, own)
		case Edges:
			return p.writeEdges(rows, own)
		default:
			return v.writeHalo(rows, searches[worker].around(p.Graph, own, hops))
		}
	})
}

func (p VertexPartition) writeEdges(rows *Rows, own []int32) error {
	var from, to []byte
	for _, v := range own {
		from = p.ID(from[:0], v)
		neighbours, weights := p.Graph.Arcs(v)
		for i, u := range neighbours {
			cut := p.Parts[u] != p.Parts[v]
			if !cut && u < v {
				continue
			}
			to = p.ID(to[:0], u)
			if err := rows.Edge(from, to, weights.At(i), cut); err != nil {
				return err
			}
		}
	}
	return nil
}

// A search is one worker's space for a breadth-first search.
type search struct {
	reached []bool // all false between searches
	queue   []int32
}

// around lists in rising order the other vertices within that many hops of own.
func (s *search) around(g *graph.Graph, own []int32, hops int) []int32 {
	if s.reached == nil {
		s.reached = make([]bool, g.Vertices())
	}
	s.queue = append(s.queue[:0], own...)
	for _, v := range own {
		s.reached[v] = true
	}
	for next := 0; hops > 0 && next < len(s.queue); hops-- {
		for end := len(s.queue); next < end; next++ {
			for _, u := range g.Neighbours(s.queue[next]) {
				if !s.reached[u] {
					s.reached[u], s.queue = true, append(s.queue, u)
				}
			}
		}
	}
	for _, v := range s.queue {
		s.reached[v] = false
	}
	slices.Sort(s.queue[len(own):])
	return s.queue[len(own):]
}
