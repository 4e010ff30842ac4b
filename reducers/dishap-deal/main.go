// Dishap-deal applies the last round's moves, measures the cut, and sends each vertex with
// its bid to the group that holds its pair of slices.
//
//	reads:   graph, weights, slices, and the level's parts
//	writes:  parts, dealt
//	reports: loads, tally, hub-parts
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
	"github.com/sunder-graph/sunder/pkg/scaleout/subproblem"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Swapping) error {
	parts, slices := assignment.Read(t, r), stage.Stored[int64](t, protocol.Slices)
	assignment.Save(t, r, parts)
	assignment.Measure(t, r, parts)
	dealer, linked := subproblem.NewDealer(t, r, parts), links.New(t.K)
	pairing := dishap.Pairing{K: int64(t.K), Slices: s.Slices, Seed: t.Seed}
	for v := int32(0); int(v) < r.Own() && t.K > 1; v++ {
		if r.IsHub(v) {
			continue
		}
		targets, weights := r.Graph.Arcs(v)
		linked.Gather(targets, weights, parts)
		bid := pairing.Bid(r.IDs[v], parts[v], slices[v], linked)
		pair := random.Hash(random.Hash(random.Hash(t.Seed, bid.SlicePair.Low), bid.SlicePair.High), bid.SlicePair.Slice)
		dealer.Deal(v, random.Below(pair, s.Groups)).Int(int64(bid.To)).Int(bid.SlicePair.Slice).Signed(bid.Gain)
	}
	return nil
}
