// Package record reads and writes the lines that several stages share, or that
// a stage shares with the driver. Vertices are numbers from 0, weights are
// whole, and fields are parted by tabs.
//
// It serves Sunder's own binaries and is not a stable API.
package record

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// ArcsPerLine bounds an adjacency line. Such a line is a vertex and then its
// neighbours, as in "4<TAB>1 7 9", or with weights "4<TAB>1:2 7:1 9:5". A hub
// goes on in the next lines, which repeat the vertex.
const ArcsPerLine = 1024

// WriteNeighbours writes the second field of an adjacency line.
func WriteNeighbours(out *stream.Writer, targets []int64, weights graph.Weights) *stream.Writer {
	for i, target := range targets {
		if i > 0 {
			out.Space()
		}
		if weights == nil {
			WriteNeighbour(out, target, Unweighted)
		} else {
			WriteNeighbour(out, target, weights[i])
		}
	}
	return out
}

// WriteNeighbour writes one neighbour, whose weight may be Unweighted.
func WriteNeighbour(out *stream.Writer, target, weight int64) {
	if out.Int(target); weight != Unweighted {
		out.Mark(':').Int(weight)
	}
}

// ReadNeighbour takes one neighbour of an adjacency line. Its weight is 1 if
// the line gives none.
func ReadNeighbour(in *stream.Reader) (target, weight int64, weighted bool) {
	target = in.Natural()
	if in.Skip(':') {
		return target, in.Natural(), true
	}
	return target, 1, false
}
