package plans

import (
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method/pulp"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func pulpPlans() []Entry {
	return []Entry{
		pulpPlan("pulp", pulp.Plain, "sizes"),
		pulpPlan("pulp-m", pulp.M, "sizes", "edge-imbalance"),
		pulpPlan("pulp-mm", pulp.MM, "sizes", "edge-imbalance", "objective"),
	}
}

var sweepJob = steps.Job{Name: "sweep", Reducer: "pulp-propagate", Reads: steps.OnParts(protocol.GhostDegrees), Writes: []string{protocol.Parts, protocol.Moves}}

func pulpPlan(name string, variant pulp.Variant, honours ...string) Entry {
	schedule := pulpSchedule(variant)
	p := steps.Partitioning(name, []string{protocol.GhostDegrees}, propagation("sweeps", sweepJob, len(schedule), func(r *steps.Run, s *protocol.Propagating) string {
		if r.Round == len(schedule) {
			return ""
		}
		// The last job measured the cuts before its moves, and reported what those added.
		s.Variant, s.Cuts = int(variant), r.Tally().Cut
		for part, change := range r.Last.Sum(protocol.CutChanges) {
			s.Cuts[part] = max(s.Cuts[part]+change, 0)
		}
		for _, phase := range schedule[r.Round] {
			s.Phases = append(s.Phases, int(phase))
		}
		return fmt.Sprintf("%s, round %d of %d", schedule[r.Round][0], r.Round+1, len(schedule))
	})...)
	if variant != pulp.Plain {
		p.Steps = append([]plan.Step{steps.Step("bound-edges", boundEdges)}, p.Steps...)
	}
	return Entry{Command: "partition", Algorithm: name, Honours: honours, Effort: Effort{Jobs: len(schedule) + 2, Passes: len(schedule)}, Plan: p}
}

func boundEdges(r *steps.Run) error {
	if r.Options.EdgeImbalance == nil {
		r.Options.EdgeImbalance = new(pulp.EdgeImbalance)
	}
	return nil
}

// pulpSchedule lists the phases of each job. Within a job a label crosses only one
// edge between ranges, so there are more rounds than in memory.
func pulpSchedule(variant pulp.Variant) [][]pulp.Phase {
	jobs := func(count int, phases ...pulp.Phase) [][]pulp.Phase {
		return slices.Repeat([][]pulp.Phase{phases}, count)
	}
	if variant == pulp.Plain {
		return slices.Concat(jobs(3, pulp.Start), jobs(6, pulp.BalanceVertices, pulp.RefineVertices), jobs(2, pulp.RefineVertices))
	}
	return slices.Concat(
		jobs(4, pulp.Start), jobs(4, pulp.BalanceVertices, pulp.RefineVertices),
		jobs(1, pulp.BalanceEdges), jobs(5, pulp.BalanceEdges, pulp.RefineEdges),
	)
}
