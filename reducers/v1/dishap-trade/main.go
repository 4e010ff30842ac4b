// Dishap-trade holds the meetings that dishap-bid called. For each deal it names a
// vertex, the one that it swaps with or -1, the first one's part and new part, the
// gain, and the net weight that moves in each column. A meeting that is too large for
// a task is held in sittings, the highest gains first.
//
//	in:  000000	1	499999999998	7	0 1 2 1	8 9
//	out: 7	-1 0 1 2 1
//
// Setting: slices (of each run). Side file: room (by part: limit less load).
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	file := side.Scan(t, "room")
	if file.Rows() == 0 {
		return file.Err()
	}
	var room balance.Loads
	for column := range file.Columns() {
		room = append(room, file.Column(column))
	}
	pairing := dishap.Pairing{K: file.Rows(), Slices: max(t.Int("slices", 1), 1)}
	waiting := queue{k: pairing.K, weights: make([][]int64, len(room))}
	net := make([]int64, len(room))
	return piece.EachAfter(t, waiting.readHead, func(p *piece.Piece) error {
		g, _ := p.Local()
		bids := waiting.bids[:len(p.Vertices)]
		for _, weights := range waiting.weights {
			g.VertexWeights = append(g.VertexWeights, weights[:len(bids)])
		}
		for _, deal := range pairing.Trade(g, bids, room) {
			second, bid := int64(record.None), bids[deal.First]
			if deal.Second != dishap.None {
				second = p.Vertices[deal.Second]
			}
			t.Out.Int(p.Vertices[deal.First]).Tab().Int(second).Space().Int(int64(bid.From)).Space().Int(int64(bid.To)).Space().Int(deal.Gain)
			for _, weight := range deal.Net(g, net) {
				t.Out.Space().Int(weight)
			}
			t.Out.End()
		}
		waiting.drop(len(bids))
		return nil
	})
}

// A queue holds the heads of the lines that have been read, until their piece is done.
type queue struct {
	k       int64
	bids    []dishap.Bid
	weights [][]int64 // by column
	last    int64
}

func (q *queue) readHead(in *stream.Reader) (meeting, vertex int64) {
	in.Field() // the route
	meeting = in.Natural()
	in.Field() // the rank
	if vertex = in.Natural(); len(q.bids) > 0 && vertex == q.last {
		in.Fail("one line for each vertex")
	}
	q.bids, q.last = append(q.bids, dishap.Bid{From: int32(in.Below(q.k)), To: int32(in.Below(q.k)), Gain: in.Int()}), vertex
	for column, weights := range q.weights {
		q.weights[column] = append(weights, in.Natural())
	}
	return meeting, vertex
}

func (q *queue) drop(count int) {
	q.bids = append(q.bids[:0], q.bids[count:]...)
	for column, weights := range q.weights {
		q.weights[column] = append(weights[:0], weights[count:]...)
	}
}
