package plans

import (
	"slices"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/method/pulp"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func pulpPlans() []Entry {
	return []Entry{
		pulpPlan("pulp", pulp.Plain, "sizes"),
		pulpPlan("pulp-m", pulp.M, "sizes", "edge-imbalance"),
		pulpPlan("pulp-mm", pulp.MM, "sizes", "edge-imbalance", "objective"),
	}
}

func pulpPlan(name string, variant pulp.Variant, honours ...string) Entry {
	jobs := len(pulpSchedule(variant))
	p := steps.Partitioning(name,
		steps.While("sweep", jobs, func(r *steps.Run) (bool, error) { return nextSweeps(r, variant), nil }, sweepJob),
		steps.Rebalance(),
	)
	if variant != pulp.Plain {
		p.Steps = append([]plan.Step{steps.Step("bound-edges", boundEdges)}, p.Steps...)
	}
	return Entry{Command: "partition", Algorithm: name, Honours: honours, Effort: Effort{Jobs: jobs + 2}, Plan: p}
}

var sweepJob = plan.Job{
	Name:     "sweep-pieces",
	Stages:   job.Stages{Mapper: "pulp-sweep", WholeFiles: true},
	Settings: []string{"seed", "variant", "phases"},
	Files:    []string{"parts", "weights", "standing"},
}

func boundEdges(r *steps.Run) error {
	if r.Options.EdgeImbalance == nil {
		r.Options.EdgeImbalance = new(pulp.EdgeImbalance)
	}
	return nil
}

// pulpSchedule lists the phases of each job. Within a job a label crosses only one
// edge between pieces, so there are more rounds than in memory.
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

// nextSweeps takes in a job's moves, and orders the next job if there is one.
func nextSweeps(r *steps.Run, variant pulp.Variant) bool {
	cuts := make([]int64, r.Options.K)
	if r.Round == 0 {
		hashParts(r)
	} else {
		moves := r.Sorter(2, 1)
		defer r.Close(moves)
		for in := range r.Lines(r.Outputs[sweepJob.Name]) {
			if in.Skip('c') {
				part := in.Below(int64(len(cuts)))
				cuts[part] += in.Int()
			} else {
				moves.Add(in.Natural(), in.Below(int64(len(cuts))))
			}
		}
		r.Parts, _ = r.Overlay(r.Parts, moves, int64(r.Options.K))
	}
	schedule := pulpSchedule(variant)
	if r.Round == len(schedule) {
		return false
	}
	r.Order(r.Level().Graph, "%s, job %d of %d", schedule[r.Round][0], r.Round+1, len(schedule))
	shipStanding(r, cuts)
	var digits []byte
	for _, phase := range schedule[r.Round] {
		digits = strconv.AppendInt(digits, int64(phase), 10)
	}
	r.SetText("phases", string(digits))
	r.Set("variant", int64(variant))
	return true
}
