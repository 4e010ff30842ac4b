package sunder

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/workflow"
)

// A BeginWorkflowRequest holds the arguments of a workflow's first shell action.
type BeginWorkflowRequest struct {
	// Workflow is the name of one of Workflows, and Version that of its files, or 0 for this release's.
	Workflow string `option:"algorithm"`
	Version  int    `option:"workflow-version"`
	// Run tells this run from others.
	Run string
	// Properties are given as name=value.
	Properties []string `option:"-"`
	// WorkDir is the folder that all actions of the run share.
	WorkDir  string
	Settings Settings `omit:"seed threads"`
}

// BeginWorkflow checks a run's properties as the direct request is checked, and
// starts its work folder. It may be repeated.
func BeginWorkflow(ctx context.Context, request BeginWorkflowRequest) (err error) {
	var c call
	if err := c.beginAction(ctx, &request, &request.Settings, request.WorkDir); err != nil {
		return err
	}
	if request.Version != 0 && request.Version != workflow.Version {
		return fault.New("the workflow has version %d, and this Sunder runs version %d, so export it again", request.Version, workflow.Version)
	}
	entry, err := workflowNamed(request.Workflow)
	if err != nil {
		return err
	}
	direct, properties := requestFor(entry, request.Settings)
	for _, setting := range request.Properties {
		if err := setProperty(properties, setting); err != nil {
			return err
		}
	}
	defer c.removeSpools(&err)
	p, err := c.checkAndPlan(ctx, direct)
	if err != nil {
		return err
	}
	if c.spools != nil {
		return fault.New("a workflow cannot read its parts from a pipe; save them to a file")
	}
	state, err := p.request.Start()
	if err != nil {
		return err
	}
	setup := workflow.Setup{Plan: entry.Plan.Name, DriverMemory: c.engine.DriverMemory, TaskMemory: c.engine.TaskMemory}
	return workflow.Begin(c.ctx, request.WorkDir, request.Run+" "+p.request.Digest(setup.Plan), setup, state)
}

func (c *call) beginAction(ctx context.Context, request any, settings *Settings, workDir string) error {
	if workDir == "" {
		return fault.New("name the run's folder with --work-dir")
	}
	return c.begin(ctx, request, settings)
}

// A StepWorkflowRequest holds the arguments of a driver step's shell action.
type StepWorkflowRequest struct {
	// Step is the name of the step, and Key tells this call of it from all others.
	Step string `option:",argument"`
	Key  string
	// Round counts the rounds that the step's loop has finished.
	Round *int `default:"0"`
	// Outputs and Counters come from the jobs just before, as name=value with commas between.
	Outputs, Counters string
	WorkDir           string
	Settings          Settings `omit:"seed threads"`
}

// StepWorkflow runs one driver step of a run that has begun. It returns the settings
// of the jobs after it, as the Java properties that the action prints for Oozie.
func StepWorkflow(ctx context.Context, request StepWorkflowRequest) (string, error) {
	var c call
	if err := c.beginAction(ctx, &request, &request.Settings, request.WorkDir); err != nil {
		return "", err
	}
	run, err := workflow.Rejoin(c.ctx, request.WorkDir)
	if err != nil {
		return "", err
	}
	defer run.Close()
	entry, err := workflowNamed(run.Plan)
	if err != nil {
		return "", err
	}
	c.limitMemory(run.DriverMemory)
	return run.Perform(c.ctx, entry.Plan, workflow.Step{
		Name: request.Step, Key: request.Key, Round: *request.Round, Outputs: request.Outputs, Counters: request.Counters,
	})
}

// summaryPrefix marks the captured values that are fields of the summary, each in JSON.
const summaryPrefix = "summary."

// SummarizeWorkflow returns the figures of the finished run in a work folder, as
// the Java properties that the last shell action prints.
func SummarizeWorkflow(ctx context.Context, workDir string) (string, error) {
	if workDir == "" {
		return "", fault.New("name the run's folder with --work-dir")
	}
	run, err := workflow.Rejoin(ctx, workDir)
	if err != nil {
		return "", err
	}
	defer run.Close()
	figures, err := figuresOf(run.State)
	values := map[string]string{}
	for name, value := range figures {
		values[summaryPrefix+name] = string(value)
	}
	return workflow.Captured(values), err
}
