package plans

import (
	"cmp"
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func multilevelPlan() Entry {
	return Entry{
		Command: "partition", Algorithm: "multilevel",
		Honours: []string{"preset", "sizes", "edge-imbalance", "min-share", "hierarchy", "distances", "objective", "fixed", "together", "from", "max-moves"},
		Effort:  Effort{Jobs: 4, JobsPerLevel: 5, Passes: 4},
		Plan: steps.Partitioning("multilevel", nil,
			steps.If("merge-groups", func(r *steps.Run) bool { return r.Together != "" },
				append(steps.Contract(nil), steps.Step("check-groups", checkGroups))...),
			steps.If("from-scratch", func(r *steps.Run) bool { return r.From == "" }, steps.Coarsen(labelPropagation), steps.Step("cut-top", cutTop)),
			steps.If("from-previous", func(r *steps.Run) bool { return r.From != "" }, append(steps.Start(protocol.StartPrevious), steps.Rebalance())...),
			steps.While("uncoarsen", steps.MostLevels+2, nextLevel, append(steps.Project(), refineLevel())...),
			steps.Rebalance(),
			keepBest(),
			steps.If("split-groups", func(r *steps.Run) bool { r.Target = 0; return r.Depth() > 0 }, steps.Project()...),
		),
	}
}

// labelPropagation runs several sweeps in each job. More jobs are needed only to let
// neighbours in different ranges agree, so their number follows the arcs between ranges.
var labelPropagation = steps.Clustering{
	Job: steps.LabelJob("multilevel-label"), MostRounds: 3,
	Settle: func(r *steps.Run, s *protocol.Labelling) {
		crossing := float64(r.Level().Crossing) / float64(2*r.Level().Edges+1)
		s.Last = s.Last || crossing < 0.15 || s.Round > 0 && (crossing < 0.4 || r.Depth() > r.Base)
	},
}

func presetName(r *steps.Run) string { return cmp.Or(r.Options.Preset, "default") }

func lowersMaxCut(r *steps.Run) bool { return r.Options.Objective == "max-part-cut" }

// checkGroups makes the level on which each group is one vertex the finest that is refined.
func checkGroups(r *steps.Run) error {
	if r.Base = 1; r.Level().Vertices < int64(r.Options.K) {
		return balance.TooFewGroups(r.Options.K, r.Level().Vertices)
	}
	return r.CheckHeaviest()
}

func cutTop(r *steps.Run) error {
	if o := r.Options; o.MinShare == nil {
		r.Floors, r.SoftFloors = balance.DefaultFloors(r.Totals[0], o.K, o.Imbalance, o.Sizes), true
	}
	return r.CutTop(func(ctx context.Context, p method.Problem) ([]int32, error) {
		preset := multilevel.Presets[presetName(r)]
		parts, err := multilevel.Attempt(ctx, p, preset)
		if err != nil {
			return nil, err
		}
		if p.MaxPartCut = lowersMaxCut(r); p.MaxPartCut {
			multilevel.Improve(ctx, p, parts, preset)
		}
		keepBorders(r, p.Graph, parts)
		return parts, ctx.Err()
	})
}

// nextLevel picks the next level to refine: every second one. A round of refinement coarsens
// its groups anew, so it makes up for the level that was left out.
func nextLevel(r *steps.Run) (bool, error) {
	r.Target = max(r.Depth()-2, r.Base)
	return r.Round == 0 || r.Depth() > r.Base, nil
}
