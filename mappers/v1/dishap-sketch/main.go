// Dishap-sketch sketches each vertex's neighbours for dishap-rate. Vertices lie in
// buckets of consecutive numbers. A sketch goes to the vertex's own bucket as a line
// of kind 0, and to each bucket that holds neighbours as a line of kind 1 that
// lists those. The key fields are a route and the kind; then come the vertex, its
// degree and its marks in base 64. With buckets of 8:
//
//	in:  7	8 9
//	out: 000000	0	7 2	PYp7g6uWH/c=
//	     000001	1	7 2	PYp7g6uWH/c=	8 9
//
// Settings: seed, bucket (its number of vertices).
package main

import (
	_ "embed"
	"encoding/base64"
	"encoding/binary"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	seed, width, router := t.Seed(), max(t.Int("bucket", graph.MaxVertices), 1), t.Router()
	var sketch dishap.Sketch
	var raw, marks []byte
	head := func(bucket, kind, vertex int64) *stream.Writer {
		return t.Out.Bytes(router.Key(int(bucket))).Tab().Int(kind).Tab().Int(vertex).Space().Int(sketch.Degree).Tab().Bytes(marks)
	}
	return piece.Each(t, func(p *piece.Piece) error {
		for i, vertex := range p.Vertices {
			targets, weights := p.Arcs(i)
			if !p.Continued && len(targets) > 0 { // a hub that no piece holds is sketched by its first arcs
				sketch, raw = dishap.Sketch{Marks: sketch.Marks[:0]}, raw[:0]
				for _, target := range targets {
					sketch.Add(dishap.Mark(seed, target))
				}
				for _, mark := range sketch.Marks {
					raw = binary.BigEndian.AppendUint32(raw, mark)
				}
				marks = base64.StdEncoding.AppendEncode(marks[:0], raw)
				head(vertex/width, 0, vertex).End()
			}
			for len(targets) > 0 {
				bucket, count := targets[0]/width, 1
				for count < min(len(targets), record.ArcsPerLine) && targets[count]/width == bucket {
					count++
				}
				record.WriteNeighbours(head(bucket, 1, vertex).Tab(), targets[:count], weights).End()
				if targets = targets[count:]; weights != nil {
					weights = weights[count:]
				}
			}
		}
		return nil
	})
}
