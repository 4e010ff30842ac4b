// Graph-measure counts, for each part, its vertices, their arcs, the weight of
// those, the weight of those that are cut, and the communication volume. The
// driver adds up the tasks' lines. With 7 and 8 in part 0, and 9 and 10 in part 1:
//
//	in:  7	8 9 10
//	out: 0	1 3 3 2 1
//
// Setting: k. Side file: parts (by vertex).
package main

import (
	_ "embed"
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	k := int(max(t.Int("k", 2), 1))
	parts, counts := side.Open(t, "parts"), tally.New(k, 0)
	var own, theirs []int64
	err := piece.Each(t, func(p *piece.Piece) error {
		own, theirs = side.Parts(t, parts, own, p.Vertices, k), side.Parts(t, parts, theirs, p.Targets, k)
		if slices.Contains(own, record.None) || slices.Contains(theirs, record.None) {
			return errors.New("a vertex has no part")
		}
		for i, part := range own {
			if !p.Continued {
				counts.AddVertex(int32(part))
			}
			for arc := p.Offsets[i]; arc < p.Offsets[i+1]; arc++ {
				counts.AddArc(int32(part), int32(theirs[arc]), p.Weights.At(int(arc)))
			}
		}
		return nil
	})
	record.WriteTally(t.Out, counts)
	return err
}
