package plans

import (
	"fmt"

	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/spinner"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func hashPlan() Entry {
	return Entry{Command: "partition", Algorithm: "hash", Effort: Effort{Jobs: 1, Passes: 1}, Plan: steps.Partitioning("hash", nil, steps.Start(protocol.StartHashed)...)}
}

// propagation starts from hashed parts, and runs a job of label propagation for as long as next
// completes its settings and names its phase.
func propagation(name string, j steps.Job, most int, next func(*steps.Run, *protocol.Propagating) (phase string)) []plan.Step {
	return append(steps.Start(protocol.StartHashed), steps.While(name, most, func(r *steps.Run) (bool, error) {
		s := protocol.Propagating{Loads: balance.Loads(r.Loads), Limits: r.Limits, Vertices: r.Level().Vertices}
		phase := next(r, &s)
		if phase != "" {
			r.Order(j, s, "%s", phase)
		}
		return phase != "", nil
	}, j.Step()), steps.Rebalance())
}

// An iteration moves no more than the parts have room for, a few vertices in a
// hundred, so a range can run several before its view of the others is stale.
const iterationsPerJob, mostMigrations = 15, 15

func spinnerPlan() Entry {
	migrate := steps.Job{Name: "migrate", Reducer: "spinner-propagate", Reads: steps.OnParts(), Writes: []string{protocol.Parts, protocol.Moves}}
	return Entry{
		Command: "partition", Algorithm: "spinner", Honours: []string{"sizes", "edge-imbalance"}, Effort: Effort{Jobs: mostMigrations + 2, Passes: mostMigrations},
		Plan: steps.Partitioning("spinner", nil, propagation("migrations", migrate, mostMigrations, nextMigration)...),
	}
}

// nextMigration asks for another job while the score rises.
func nextMigration(r *steps.Run, s *protocol.Propagating) string {
	var best int64
	if r.Recall("score", &best); r.Round > 0 {
		score := r.Last.Total(protocol.Score)
		if r.Round == mostMigrations || !spinner.Improves(score, best) {
			return ""
		}
		best = score
	}
	s.Iterations = iterationsPerJob
	return fmt.Sprintf("propagating labels, round %d", r.Round+1)
}
