// Shard-rows writes the rows of the shards, keyed by reducer, part, table (0
// vertices, 1 edges, 2 halo), vertex, and then 0 or the other end plus 1. A task
// knows the ids of its own vertices only. So a vertex sends each edge to the
// other end, with its own id, and a line of table 1 with its id alone sorts just
// before the edges that it receives. With 7, called "ann", alone in part 0:
//
//	in:  7
//	out: 000000	000000000000	0	000000000007	000000000000	ann	0
//
// After the id come 1 for a right-hand vertex or else 0, and the vertex's weights
// or its owner; or an edge's weight, and 1 if it is cut or else 0.
//
// Settings: k, ranges (of parts, one for each reducer), columns (of vertex
// weights), edges (1 for a partition of edges). Side files: parts and weights (by
// vertex), halo (as for shard-halo), keys and texts (the ids), and for a partition
// of edges edge-parts (each edge's higher end and its part, in the input's order).
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

const (
	vertexTable = iota
	edgeTable
	haloTable
)

type sender struct {
	out                *stream.Writer
	router             *stream.Router
	k, ranges, columns int64
	weights            *array.File
	halo               *side.Lists
	edgeParts          *side.Lists // nil for a partition of vertices

	id []byte // of the vertex at hand
}

func run(t *stream.Task) error {
	s := sender{
		out: t.Out, router: t.Router(), k: max(t.Int("k", 2), 1), ranges: t.Int("ranges", 1), columns: t.Int("columns", 0),
		weights: side.Scan(t, "weights"), halo: side.ScanLists(t, "halo"),
	}
	if t.Int("edges", 0) == 1 {
		s.edgeParts = side.ScanLists(t, "edge-parts")
	}
	ids, parts := side.ScanIDs(t), side.Open(t, "parts")
	var own, theirs []int64
	return piece.Each(t, func(p *piece.Piece) error {
		own, theirs = side.Parts(t, parts, own, p.Vertices, int(s.k)), side.Parts(t, parts, theirs, p.Targets, int(s.k))
		for i, v := range p.Vertices {
			var right bool
			if s.id, right = ids.Escaped(v); !p.Continued {
				s.sendVertex(v, own[i], right)
			}
			for arc := p.Offsets[i]; arc < p.Offsets[i+1]; arc++ {
				u, part, cut := p.Targets[arc], theirs[arc], s.edgeParts == nil && theirs[arc] != own[i]
				if s.edgeParts != nil && u < v {
					part = s.edgeParts.At(s.edgeParts.Take(v), 1)
				}
				if cut || u < v {
					s.start(part, edgeTable, u, v+1).Tab().Int(p.Weights.At(int(arc))).Space().Int(bit(cut)).End()
				}
			}
		}
		return nil
	})
}

func (s *sender) sendVertex(v, owner int64, right bool) {
	s.start(owner, vertexTable, v, 0).Tab().Int(bit(right))
	for column := range int(s.columns) {
		s.out.Space().Int(s.weights.At(v, column))
	}
	s.out.End()
	s.start(owner, edgeTable, v, 0).End()
	for row := range s.halo.Of(v) {
		part := s.halo.At(row, 1)
		s.start(part, haloTable, v, 0).Tab().Int(bit(right)).Space().Int(owner).End()
		if s.edgeParts != nil { // a mirror has edges too
			s.start(part, edgeTable, v, 0).End()
		}
	}
}

// start writes a key and the id at hand. Each reducer has a range of the parts,
// so their files, one after another, are in the order of the shards.
func (s *sender) start(part, table, vertex, other int64) *stream.Writer {
	reducer := s.router.Key(int(part * s.ranges / s.k))
	return s.out.Bytes(reducer).Tab().Key(part).Tab().Int(table).Tab().Key(vertex).Tab().Key(other).Tab().Bytes(s.id)
}

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}
