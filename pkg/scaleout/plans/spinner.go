package plans

import (
	"github.com/sunder-graph/sunder/pkg/method/spinner"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// An iteration moves no more than the parts have room for, a few vertices in a
// hundred, so a piece can run several before its view of the others is stale.
const iterationsPerJob, mostMigrations = 15, 15

func spinnerPlan() Entry {
	return Entry{
		Command: "partition", Algorithm: "spinner", Honours: []string{"sizes", "edge-imbalance"}, Effort: Effort{Jobs: mostMigrations + 2},
		Plan: steps.Partitioning("spinner",
			steps.While("migrate", mostMigrations, nextMigration, migrateJob),
			steps.Rebalance(),
		),
	}
}

var migrateJob = plan.Job{
	Name:     "migrate-pieces",
	Stages:   job.Stages{Mapper: "spinner-migrate", WholeFiles: true},
	Settings: []string{"seed", "iterations"},
	Files:    []string{"parts", "weights", "standing"},
	Counters: []string{"score"},
}

// nextMigration takes in a job's moves, and orders another while the score rises.
func nextMigration(r *steps.Run) (bool, error) {
	var best int64
	r.Recall("score", &best)
	if r.Round == 0 {
		hashParts(r)
	} else {
		r.Parts, _ = r.Update(r.Parts, r.Outputs[migrateJob.Name], int64(r.Options.K))
		if r.Round == mostMigrations || !spinner.Improves(r.Counters["score"], best) {
			return false, nil
		}
		best = r.Counters["score"]
	}
	r.Order(r.Level().Graph, "propagating labels, job %d", r.Round+1)
	shipStanding(r, make([]int64, r.Options.K))
	r.Set("iterations", iterationsPerJob)
	return true, nil
}
