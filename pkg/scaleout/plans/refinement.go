package plans

import (
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

var refineJob = plan.Job{
	Name:     "refine",
	Stages:   job.Stages{Mapper: "multilevel-group", Reducer: "multilevel-refine", KeyFields: 3, WholeFiles: true},
	Settings: []string{"seed", "preset", "groups", "moves"},
	Files:    []string{"parts", "weights", "previous", "room", "groups"},
	Counters: []string{"gain", "cut"},
}

// A pace says how long a preset refines the input level: for at most rounds, and
// while a round takes at least leastGain off the cut. Other levels get one round.
type pace struct {
	rounds    int
	leastGain float64
}

var paces = map[string]pace{"fast": {2, 0.02}, "default": {5, 0.01}, "strong": {10, 0.002}}

const mostRefinements = steps.MostLevels + 10

// refinement is what the loop remembers.
type refinement struct {
	// Groupings holds each part's group in the rounds so far on this level.
	Groupings [][]int64
}

// nextRefinement takes in a round's moves, steps down a level when this one is
// done, and orders the next round.
func nextRefinement(r *steps.Run) (bool, error) {
	var memory refinement
	r.Recall("refinement", &memory)
	// The driver has refined the top level, unless it had to drop most edges.
	levelDone := r.Depth() > 0 && r.NearlyFits()
	if r.Round > 0 {
		r.Parts, _ = r.Update(r.Parts, r.Outputs[refineJob.Name], int64(r.Options.K))
		pace := paces[presetName(r)]
		little := float64(r.Counters["gain"]) <= pace.leastGain*float64(r.Counters["cut"]/2)
		levelDone = r.Depth() > 0 || len(memory.Groupings) == pace.rounds || little && len(memory.Groupings) > 1
	}
	if levelDone {
		if memory = (refinement{}); r.Depth() == 0 {
			return false, nil
		}
		r.Project()
	}

	ledger := r.Weigh()
	groupOf, groups, err := groupParts(r, ledger, memory.Groupings)
	if err != nil {
		return false, err
	}
	memory.Groupings = append(memory.Groupings, groupOf)
	r.Order(r.Level().Graph, "refining level %d, round %d", r.Depth(), len(memory.Groupings))
	r.SetReducers(min(groups, steps.MostReducers))
	r.ShipParts(ledger)
	r.Ship("groups", r.Tabulate("groups", int64(len(groupOf)), int64(groups), func(part int64) int64 { return groupOf[part] }))
	r.Set("groups", int64(groups))
	r.SetText("preset", presetName(r))
	if r.Previous != "" {
		r.Ship("previous", r.Previous)
		r.Set("moves", r.MaxMoves-r.Moved)
	}
	return true, nil
}
