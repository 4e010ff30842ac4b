package plans

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func mspPlan() Entry {
	return Entry{
		Command: "partition", Algorithm: "msp", Effort: Effort{JobsPerLevel: msp.Rounds + 3, Passes: 10},
		Plan: steps.Partitioning("msp", nil, cutCoarsened(mspPropagation, func(r *steps.Run) error {
			return r.CutTop(func(ctx context.Context, p method.Problem) ([]int32, error) {
				return msp.Attempt(ctx, p, r.Levels[0].Vertices)
			})
		}, steps.Rebalance())...),
	}
}

// mspPropagation is the paper's figure 2. Its first job only exchanges the influences.
var mspPropagation = steps.Clustering{
	Job: steps.LabelJob("msp-label", protocol.GhostScores), MostRounds: msp.Rounds + 1,
	Settle: func(r *steps.Run, s *protocol.Labelling) {
		s.Last = s.Last || s.Round > 1 && msp.Settled(r.Last.Total(protocol.Changed), r.Level().Vertices)
	},
}

// cutCoarsened coarsens, lets cutTop assign the top level, and hands its parts down unrefined.
func cutCoarsened(clustering steps.Clustering, cutTop func(*steps.Run) error, then ...plan.Step) []plan.Step {
	return slices.Concat([]plan.Step{steps.Coarsen(clustering), steps.Step("cut-top", cutTop)}, steps.Project(), then)
}
