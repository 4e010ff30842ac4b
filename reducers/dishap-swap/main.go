// Dishap-swap moves and swaps vertices within the pairs of slices that dishap-deal has sent to
// a group, the best first, within the group's share of the parts' room.
//
//	reads:   dealt
//	writes:  moves
//	reports: load-changes
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
	"github.com/sunder-graph/sunder/pkg/scaleout/subproblem"
)

//go:embed main.go
var source string

func main() { stage.Reducer(source, run) }

func run(t *stage.Task, s protocol.Swapping) error {
	share, changes := subproblem.NewShare(protocol.Slack{Room: s.Room}, nil, t.In.Range, s.Groups), assignment.NewLoads(t.Columns, t.K)
	var bids []dishap.Bid
	subproblem.EachPiece(t, func(row *block.Reader) {
		bids = append(bids, dishap.Bid{To: int32(row.Int()), SlicePair: dishap.SlicePair{Slice: row.Int()}, Gain: row.Signed()})
	}, func(piece *subproblem.Piece) {
		for v, from := range piece.Parts {
			bids[v].From, bids[v].SlicePair.Low, bids[v].SlicePair.High = from, min(from, bids[v].To), max(from, bids[v].To)
		}
		g := subproblem.Anchored(piece.Graph, 0, func(int32) int32 { return method.Free })
		g.VertexWeights = piece.Graph.VertexWeights[:len(s.Room)]
		parts := dishap.Pairing{K: int64(t.K), Slices: s.Slices}.TradeAll(g, bids, s.Room, share.Room, parallel.Threads(0))
		piece.SendMoves(t, parts, changes)
		bids = bids[:0]
	})
	t.Report(protocol.LoadChanges, changes.Flat()...)
	return nil
}
