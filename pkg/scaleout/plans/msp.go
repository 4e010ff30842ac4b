package plans

import (
	"context"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func mspPlan() Entry {
	return Entry{
		Command: "partition", Algorithm: "msp", Effort: Effort{Jobs: 1, JobsPerLevel: msp.Rounds + 4, ShuffledPerEdge: 600},
		Plan: steps.Partitioning("msp",
			steps.Coarsen(mspPropagation, keepMembers, mspContraction...),
			steps.Step("cut-top", cutTopStepwise),
			steps.While("project", steps.MostLevels, projectMembers, plan.Job{
				Name: "hand-down", Stages: job.Stages{Mapper: "msp-project"}, Files: []string{"parts"},
			}),
			steps.Rebalance(),
		),
	}
}

// mspPropagation is the paper's figure 2.
var mspPropagation = steps.Clustering{
	Job: plan.Job{
		Name:     "vote",
		Stages:   job.Stages{Mapper: "msp-vote", Reducer: "msp-adopt", KeyFields: 3, WholeFiles: true},
		Settings: []string{"seed", "cap"},
		Files:    []string{"clusters", "cluster-weights", "weights"},
	},
	MostRounds: msp.Rounds,
	Enough:     func(r *steps.Run, changed int64) bool { return msp.Settled(changed, r.Level().Vertices) },
}

// mspContraction is the paper's figure 3.
var mspContraction = []plan.Step{
	plan.Job{Name: "gather-members", Stages: job.Stages{Mapper: "msp-member", Reducer: "msp-gather", KeyFields: 2}, Files: []string{"clusters"}},
	plan.Job{Name: "pair-ends", After: "gather-members", Stages: job.Stages{Mapper: "msp-ends", Reducer: "msp-pair", KeyFields: 2}},
	plan.Job{
		Name: steps.ContractionJob.Name, After: "pair-ends", Stages: job.Stages{Mapper: "msp-link", Reducer: "graph-adjacency"},
		Files: []string{"ranges"}, Counters: steps.ContractionJob.Counters,
	},
}

func cutTopStepwise(r *steps.Run) error {
	return r.CutTop(func(ctx context.Context, p method.Problem) ([]int32, error) {
		return msp.Attempt(ctx, p, r.Levels[0].Vertices)
	})
}

func membersKey(depth int) string { return fmt.Sprint("members-", depth) }

// keepMembers holds on to the new level's super vertices. Nothing reads the
// level below again, unless it is the input.
func keepMembers(r *steps.Run) {
	r.Held[membersKey(r.Depth())] = r.Outputs["gather-members"]
	below := &r.Levels[r.Depth()-1]
	if below.Clusters = ""; r.Depth() > 1 {
		below.Graph, below.Weights = "", ""
	}
}

func projectMembers(r *steps.Run) (bool, error) {
	if r.Round > 0 {
		delete(r.Held, membersKey(r.Depth()))
		r.Levels = r.Levels[:r.Depth()]
		r.Parts, _ = r.Update(r.Zeros(), r.Outputs["hand-down"], int64(r.Options.K))
	}
	if r.Depth() == 0 {
		return false, nil
	}
	r.Order(r.Held[membersKey(r.Depth())], "projecting level %d", r.Depth())
	r.Ship("parts", r.Parts)
	return true, nil
}
