// Dishap-bid sends each vertex to the meeting of its slice with a slice of the part
// that it leans to. The key fields are a route, the meeting, a rank that puts high
// gains first, and the vertex. Then come its part, the other part, its gain and its
// weights, and its neighbours in the two parts. With 7 in part 0, 8 and 9 in part 1,
// and 10 in part 2:
//
//	in:  7	8 9 10
//	out: 000000	1	499999999998	7	0 1 2 1	8 9
//
// Settings: seed, slices (of each run).
// Side files: parts, weights and slices (by vertex), room (by part).
// Counter: cut (the weight of the arcs that leave their part, so twice the cut).
package main

import (
	_ "embed"
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	parts, weights, sliceOf, room := side.Open(t, "parts"), side.Scan(t, "weights"), side.Scan(t, "slices"), side.Scan(t, "room")
	k := max(int(room.Rows()), 1)
	w := writer{out: t.Out, router: t.Router(), Pairing: dishap.Pairing{K: int64(k), Slices: max(t.Int("slices", 1), 1), Seed: t.Seed()}}
	sums, row := links.New(k), make([]int64, room.Columns())
	var own, theirs []int64
	return piece.Each(t, func(p *piece.Piece) error {
		own, theirs = side.Parts(t, parts, own, p.Vertices, k), side.Parts(t, parts, theirs, p.Targets, k)
		if slices.Contains(own, record.None) {
			return errors.New("a vertex has no part")
		}
		var cut int64
		for i, vertex := range p.Vertices {
			p.Link(sums, i, theirs)
			targets, arcWeights := p.Arcs(i)
			cut += arcWeights.Sum(len(targets)) - sums.To(int32(own[i]))
			if !p.Fragment { // such a hub fits no meeting, and stays where it is
				bid := w.Bid(vertex, int32(own[i]), sliceOf.At(vertex, 0), sums)
				w.head(vertex, bid, weights.Row(vertex, row))
				w.neighbours(p, i, bid, theirs)
			}
		}
		t.Count("cut", cut)
		return nil
	})
}

type writer struct {
	dishap.Pairing
	out    *stream.Writer
	router *stream.Router
}

func (w writer) head(vertex int64, bid dishap.Bid, weights []int64) {
	const middle = 500_000_000_000 // of the numbers that a key holds
	meeting := (int64(bid.SlicePair.Low)*w.K+int64(bid.SlicePair.High))*w.Slices + bid.SlicePair.Slice
	w.out.Bytes(w.router.Spread(random.Hash(w.Seed, meeting))).Tab().Int(meeting).Tab()
	w.out.Key(middle - min(max(bid.Gain, 1-middle), middle)).Tab().Int(vertex).Tab()
	w.out.Int(int64(bid.From)).Space().Int(int64(bid.To)).Space().Int(bid.Gain)
	for _, weight := range weights {
		w.out.Space().Int(weight)
	}
}

// neighbours ends the line with as many of them as it holds. The gain counts all.
func (w writer) neighbours(p *piece.Piece, i int, bid dishap.Bid, partOfTarget []int64) {
	separator, written := byte('\t'), 0
	for arc := p.Offsets[i]; arc < p.Offsets[i+1] && written < record.ArcsPerLine; arc++ {
		if part := int32(partOfTarget[arc]); part == bid.From || part == bid.To {
			weight := int64(record.Unweighted)
			if p.Weights != nil {
				weight = p.Weights[arc]
			}
			record.WriteNeighbour(w.out.Mark(separator), p.Targets[arc], weight)
			separator, written = ' ', written+1
		}
	}
	w.out.End()
}
