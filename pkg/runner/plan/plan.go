// Package plan describes a whole run as data: jobs, steps on the driver, and
// loops that end on a counter. One plan feeds pipes, Hadoop and workflow files.
//
// The shape of a plan is fixed. What varies with the graph, such as paths,
// settings and the number of rounds, a driver step works out and hands to the
// jobs after it as Orders.
//
// It serves Sunder's own binaries and is not a stable API.
package plan

import (
	"context"
	"encoding/json"

	"github.com/sunder-graph/sunder/pkg/runner/job"
)

// A Plan is a named list of steps.
type Plan struct {
	Name  string
	Steps []Step
}

// A Step is a Job, a Driver or a Loop.
type Step interface{ isStep() }

func (Job) isStep()    {}
func (Driver) isStep() {}
func (Loop) isStep()   {}

// A Job runs under the Orders of the last driver step. That step stands before
// it in the same list or is the Test of its loop, with only jobs between them.
type Job struct {
	Name string
	job.Stages
	// After names the job just before this one, whose output it reads. If it is
	// empty, the job reads Orders.Inputs.
	After string
	// Settings and Files name the entries of the Orders that the job takes.
	Settings, Files []string
	// Counters names the counters that the next driver step needs.
	Counters []string
}

// A Driver step runs in the driver's process. It keeps nothing in memory
// between calls, and gives the same result when repeated after a failure.
// Within a plan, steps with one name have the same Run.
type Driver struct {
	Name string
	Run  func(ctx context.Context, desk *Desk) error
}

// A Loop runs Test, and then Body and Test again for as long as Test leaves the
// counter Orders.Remaining above zero. To ask for over Most rounds is an error.
type Loop struct {
	Name string
	Test Driver
	Most int
	Body []Step
}

// A Desk is all that a driver step is given and all that it leaves.
type Desk struct {
	// Dir is an empty folder for the files that the step makes.
	Dir string
	// Round counts the finished rounds of the innermost loop, in Test and Body.
	Round int
	// Outputs and Counters belong to the jobs since the last driver step: each
	// one's output folder by its name, and the sums of their counters.
	Outputs  map[string]string
	Counters map[string]int64
	// State is what the last driver step left, or else what the run began with.
	// The step replaces it.
	State json.RawMessage
	// Orders start empty, and are the step's to fill.
	Orders Orders
}

// Orders are a driver step's instructions for what follows it.
type Orders struct {
	// Phase tells the user what the next jobs do, as in "coarsening level 2".
	Phase    string
	Inputs   []string
	Reducers int
	// Settings hold only letters, digits and the marks "-", "_", "." and ",", so
	// that no runner or workflow has to quote them. Larger data goes in Files.
	Settings map[string]string
	Files    map[string]string
	// Remaining is the counter that a Loop tests.
	Remaining int64
	// Keep lists the files and job outputs that later steps still need, beside
	// Inputs and Files. Whatever else the steps and jobs so far have made is
	// deleted, once this step is on record.
	Keep []string `json:"-"`
}
