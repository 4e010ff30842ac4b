package steps

import (
	"encoding/json"

	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
)

var (
	projectJob = Job{Name: "project", Reducer: "range-project", Reads: OnParts(protocol.Members), Writes: []string{protocol.Moves}}
	// WeighJob is ordered with protocol.Weighing.
	WeighJob = Job{Name: "weigh", Reducer: "range-weigh", Reads: OnParts(protocol.Fixed, protocol.Previous), Writes: []string{protocol.Parts}}
)

// Project hands the parts down to the level State.Target. That takes a job for each level but
// the top, whose parts every task is shown, and then one in which ranges tell their neighbours.
func Project() []plan.Step {
	return []plan.Step{
		While("project-levels", MostLevels+1, func(r *Run) (bool, error) {
			if r.Round > 0 {
				r.Descend(protocol.Moves)
				r.Assigned, r.Unpublished = "", true
			} else if r.Depth() > r.Target && !r.Has(protocol.Parts) && !r.Has(protocol.Labels) {
				r.Descend()
			}
			if r.Depth() > r.Target {
				r.Order(projectJob, nil, "projecting level %d", r.Depth())
			}
			return r.Depth() > r.Target, nil
		}, projectJob.Step()),
		If("publish-parts", func(r *Run) bool {
			if r.Unpublished {
				r.OrderWeighing(protocol.Weighing{Publish: true}, "exchanging the parts of level %d", r.Depth())
			}
			return r.Unpublished
		}, WeighJob.Step()),
	}
}

// Descend drops the current level, and hands those of its tables to the level below.
func (r *Run) Descend(tables ...string) {
	upper := r.Level().Tables
	r.Levels = r.Levels[:r.Depth()]
	for _, name := range tables {
		r.Level().Tables[name] = upper[name]
	}
}

// OrderWeighing orders the WeighJob.
func (r *Run) OrderWeighing(settings protocol.Weighing, phase string, args ...any) {
	j := WeighJob
	if settings.Publish {
		j.Writes = []string{protocol.Parts, protocol.GhostParts}
	}
	r.Order(j, settings, phase, args...)
}

// Start gives the input's vertices their first parts, by one of protocol's starts.
func Start(start string) []plan.Step {
	return WeighJob.After(func(r *Run) error {
		r.OrderWeighing(protocol.Weighing{Start: start, Publish: start == protocol.StartPrevious}, "placing the vertices")
		return nil
	})
}

const heldCheckpoint = "checkpoint"

// SaveCheckpoint remembers the parts, which the last job must have stored and measured.
func (r *Run) SaveCheckpoint() {
	r.Held[heldCheckpoint] = r.Level().Tables[protocol.Parts]
	r.Own[heldCheckpoint], _ = json.Marshal(r.Loads) // numbers always encode
}

// RestoreCheckpoint goes back to them.
func (r *Run) RestoreCheckpoint() {
	r.forgetParts()
	r.Level().Tables[protocol.Parts] = r.Held[heldCheckpoint]
	r.Fail(json.Unmarshal(r.Own[heldCheckpoint], &r.Loads))
}
