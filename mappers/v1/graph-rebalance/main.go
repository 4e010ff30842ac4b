// Graph-rebalance offers a move for each vertex that has no part (-1) or is in
// one that is too heavy: to the neighbouring part with room that it has most
// edge weight into, or -1. The last number ranks the offer, by gain in cut for
// the weight moved. The driver takes the best offers until the parts are balanced.
//
//	in:  7	8 9 10
//	out: 7	0 1 1024
//
// Setting: everyone (1 to offer every vertex, so that empty parts can be filled).
// Side files: parts and weights (by vertex), room (by part: limit less load).
package main

import (
	_ "embed"
	"slices"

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
	parts, weights, room := side.Open(t, "parts"), side.Scan(t, "weights"), side.Scan(t, "room")
	k, everyone := max(int(room.Rows()), 1), t.Int("everyone", 0) == 1
	least := make([]int64, k) // by part: its room in the fullest column
	for part := range room.Rows() {
		least[part] = slices.Min(room.Row(part, make([]int64, room.Columns())))
	}
	linked := links.New(k)
	var own, theirs []int64
	return piece.Each(t, func(p *piece.Piece) error {
		if p.Continued { // a hub is judged by its first arcs
			return nil
		}
		own, theirs = side.Parts(t, parts, own, p.Vertices, k), side.Parts(t, parts, theirs, p.Targets, k)
		for i, vertex := range p.Vertices {
			move := record.Move{Vertex: vertex, From: own[i], To: record.None}
			if move.From != record.None && least[move.From] >= 0 && !everyone {
				continue
			}
			p.Link(linked, i, theirs)
			var gain int64
			for _, part := range linked.Parts() {
				if least[part] > 0 && int64(part) != move.From && linked.To(part) > gain {
					move.To, gain = int64(part), linked.To(part)
				}
			}
			if move.From != record.None {
				gain -= linked.To(int32(move.From))
			}
			move.Priority = priority(gain, weights.At(vertex, 0))
			move.Write(t.Out)
		}
		return nil
	})
}

// priority is gain / weight, in units of 1/1024.
func priority(gain, weight int64) int64 {
	const largest = 1 << 62
	return int64(max(min(1024*float64(gain)/float64(max(weight, 1)), largest), -largest))
}
