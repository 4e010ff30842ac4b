// Package plan describes a whole run as data: jobs, steps on the driver, and
// loops. One plan feeds pipes, Hadoop and workflow files.
//
// The shape of a plan is fixed. What varies with the graph, such as paths and the
// number of rounds, a driver step works out and hands to the next job as a JobConfig.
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

// A Job runs under the JobConfig of the driver step just before it, which may be the Test of its loop.
type Job struct {
	Name string
	job.Stages
	// Files names the entries of JobConfig.Files that the job takes.
	Files []string
}

// A Driver step runs in the driver's process. It keeps nothing in memory
// between calls, and gives the same result when repeated after a failure.
// Within a plan, steps with one name have the same Run.
type Driver struct {
	Name string
	Run  func(ctx context.Context, call *Call) error
}

// A Loop runs Test, and then Body and Test again for as long as Test leaves the
// counter JobConfig.Remaining above zero. To ask for over Most rounds is an error.
type Loop struct {
	Name string
	Test Driver
	Most int
	Body []Step
}

// A Call is all that a driver step is given and all that it leaves.
type Call struct {
	// Dir is an empty folder for the files that the step makes.
	Dir string
	// Round counts the finished rounds of the innermost loop, in Test and Body.
	Round int
	// Outputs has the output folder of the job just before, by its name.
	Outputs map[string]string
	// CanList, if set, says whether Next.Inputs can name that many of the user's files.
	CanList func(paths []string) bool
	// State is what the last driver step left, or else what the run began with.
	// The step replaces it.
	State json.RawMessage
	// Next starts empty, and is the step's to fill.
	Next JobConfig
}

// A JobConfig is a driver step's instructions for what follows it.
type JobConfig struct {
	// Phase tells the user what the next job does, as in "coarsening level 2".
	Phase    string
	Inputs   []string
	Reducers int
	Files    map[string]string
	// Remaining is the counter that a Loop tests.
	Remaining int64
	// Keep lists the files and job outputs that later steps still need, beside
	// Inputs and Files. Whatever else the steps and jobs so far have made is
	// deleted, once this step is on record.
	Keep []string `json:"-"`
}
