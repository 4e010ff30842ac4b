// Multilevel-improve runs the in-memory V-cycle on a group from multilevel-deal, a piece at a
// time. Neighbours outside the piece stand still. Each group may use its share of the parts'
// room and of the moves, so all together keep the bounds.
//
//	reads:   dealt
//	writes:  moves
//	reports: load-changes, gain
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
	"github.com/sunder-graph/sunder/pkg/scaleout/subproblem"
)

//go:embed main.go
var source string

func main() { stage.Reducer(source, run) }

func run(t *stage.Task, s protocol.Grouping) error {
	share, changes := subproblem.NewShare(s.Slack, s.GroupOf, t.In.Range, s.Groups), assignment.NewLoads(t.Columns, t.K)
	var gain int64
	subproblem.EachPiece(t, nil, func(piece *subproblem.Piece) {
		sub := piece.State(share, s.Cuts != nil || t.Hierarchy != nil, random.Hash(t.Seed, piece.IDs[0]), parallel.Threads(0))
		if sub.Previous != nil {
			sub.KeepPartsFilled()
		}
		if sub.MaxPartCut, sub.Hierarchy = s.Cuts != nil, t.Hierarchy; sub.MaxPartCut {
			sub.OuterCuts = outerCuts(s, tally.Of(sub.Graph, sub.Parts, sub.K(), sub.Threads).Cut)
		}
		before := cost(sub)
		multilevel.Improve(t.Ctx, sub.Problem, sub.Parts, multilevel.Presets[s.Preset])
		gain += before - cost(sub)
		piece.SendMoves(t, sub.Result(), changes)
	})
	t.Report(protocol.LoadChanges, changes.Flat()...)
	t.Report(protocol.Gain, gain)
	return nil
}

// outerCuts shows a piece each part's whole cut. Groups of borders all work on every part
// at once, so each sees only its share of a part's distance from the mean.
func outerCuts(s protocol.Grouping, inner []int64) []int64 {
	mean, outer := tally.Total(s.Cuts)/int64(len(s.Cuts)), make([]int64, len(inner))
	for part, cut := range s.Cuts {
		if outer[part] = cut - inner[part]; s.GroupOf == nil {
			outer[part] = mean + (cut-mean)/int64(s.Groups) - inner[part]
		}
	}
	return outer
}

// cost is the cut of a piece, or its mapping cost.
func cost(sub *subproblem.Problem) int64 {
	if h := sub.Hierarchy; h != nil {
		return int64(h.Cost(h.CutArcs(sub.Graph, sub.Parts), 0))
	}
	return tally.Of(sub.Graph, sub.Parts, sub.K(), sub.Threads).TotalCut()
}
