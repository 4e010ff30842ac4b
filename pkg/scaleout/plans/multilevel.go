package plans

import (
	"cmp"
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func multilevelPlan() Entry {
	return Entry{
		Command: "partition", Algorithm: "multilevel", Honours: []string{"preset", "sizes", "edge-imbalance", "from", "max-moves"},
		Effort: Effort{Jobs: 4, JobsPerLevel: 5, ShuffledPerEdge: 70},
		Plan: steps.Partitioning("multilevel",
			steps.If("from-scratch", func(r *steps.Run) bool { return r.Previous == "" },
				steps.Coarsen(pieceClustering, nil, steps.ContractionJob),
				steps.Step("cut-top", cutTop),
			),
			steps.If("from-previous", func(r *steps.Run) bool { return r.Previous != "" }, slices.Concat(
				[]plan.Step{steps.Step("keep-previous", keepPrevious), steps.Rebalance()},
				steps.Measure(),
				[]plan.Step{steps.Step("keep-fallback", keepFallback)},
			)...),
			steps.While("uncoarsen", mostRefinements, nextRefinement, refineJob),
			steps.Rebalance(),
		),
	}
}

// pieceClustering runs many sweeps of label propagation in each job. More jobs
// are needed only to let neighbours in different pieces agree.
var pieceClustering = steps.Clustering{
	Job: plan.Job{
		Name:     "cluster-pieces",
		Stages:   job.Stages{Mapper: "multilevel-cluster", WholeFiles: true},
		Settings: []string{"seed", "round", "cap"},
		Files:    []string{"clusters", "cluster-weights", "weights"},
	},
	MostRounds: 3,
	Enough: func(r *steps.Run, changed int64) bool {
		return r.IsOnePiece() || changed <= r.Level().Vertices/4 || r.Depth() > 0 && r.Round == 2
	},
}

func presetName(r *steps.Run) string { return cmp.Or(r.Options.Preset, "default") }

func cutTop(r *steps.Run) error {
	return r.CutTop(func(ctx context.Context, p method.Problem) ([]int32, error) {
		parts, err := multilevel.Attempt(ctx, p, multilevel.Presets[presetName(r)])
		if err == nil {
			keepBorders(r, p.Graph, parts)
		}
		return parts, err
	})
}

// keepPrevious starts from the older partition. Vertices that are new, or whose
// part is gone, are left for the rebalancer to place.
func keepPrevious(r *steps.Run) error {
	previous := r.Scan(r.Previous)
	r.Parts = r.Tabulate("parts", previous.Rows(), int64(r.Options.K), func(v int64) int64 {
		if part := previous.At(v, 0); part < int64(r.Options.K) {
			return part
		}
		return record.None
	})
	return nil
}

// keepFallback guards the promise that repartitioning never makes the cut worse,
// which rounds on the borders cannot keep by themselves.
func keepFallback(r *steps.Run) error {
	r.Fallback = &steps.Fallback{Parts: r.Parts, Quality: *r.Quality}
	return nil
}
