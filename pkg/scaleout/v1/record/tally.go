package record

import (
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// WriteTally writes a line for each part that has vertices:
// "part<TAB>vertices arcs strength cut volume".
func WriteTally(out *stream.Writer, counts *tally.Tally) {
	columns := counts.Sums()
	for part, vertices := range counts.Vertices {
		if vertices == 0 {
			continue
		}
		out.Int(int64(part)).Tab()
		for i, sums := range columns {
			if i > 0 {
				out.Space()
			}
			out.Int((*sums)[part])
		}
		out.End()
	}
}

// AddTally adds one line of WriteTally to counts.
func AddTally(in *stream.Reader, counts *tally.Tally) {
	part := in.Below(int64(len(counts.Vertices)))
	for _, sums := range counts.Sums() {
		(*sums)[part] += in.Int()
	}
}
