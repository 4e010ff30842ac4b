// Multilevel-deal applies the last round's moves, measures the cut, and sends vertices to the
// groups in which multilevel-improve refines them. A vertex goes with its part. If parts are too
// large for that, only vertices on a border are sent, and both sides of a border go to one group.
//
//	reads:   graph, weights, fixed, previous, and the level's parts
//	writes:  parts, dealt
//	reports: loads, tally, hub-parts
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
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

func run(t *stage.Task, r *ranges.Range, s protocol.Grouping) error {
	parts := assignment.Read(t, r)
	assignment.Save(t, r, parts)
	assignment.Measure(t, r, parts)
	dealer, linked := subproblem.NewDealer(t, r, parts), links.New(t.K)
	// With few parts each border is cut into runs of ranges, so that every group gets several.
	const runsPerGroup = 4
	runs := int64(runsPerGroup*s.Groups/max(t.K*(t.K-1)/2, 1) + 1)
	for v := range int32(r.Own()) {
		if r.IsHub(v) {
			continue
		}
		if s.GroupOf != nil {
			dealer.Deal(v, int(s.GroupOf[parts[v]]))
			continue
		}
		targets, weights := r.Graph.Arcs(v)
		linked.Gather(targets, weights, parts)
		if other, found := linked.Best(parts[v], t.Seed); found {
			border := random.Hash(random.Hash(t.Seed, min(parts[v], other)), max(parts[v], other))
			run := (int64(r.Index)*runs + int64(v)*runs/int64(r.Own())) / int64(t.Layout.Ranges())
			dealer.Deal(v, random.Below(random.Hash(border, run), s.Groups))
		}
	}
	return nil
}
