package plan

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
)

// An Outcome is what a finished run leaves. It counts the jobs from before a resume too.
type Outcome struct {
	State         json.RawMessage
	Jobs          int
	ShuffledBytes int64
}

// Execute runs the plan from the given state, or from where an earlier run in
// the work folder stopped. The folder is gone when it succeeds, so the last
// driver step must deliver the result.
func (p Plan) Execute(ctx context.Context, runner job.Runner, work workdir.Options, state json.RawMessage) (Outcome, error) {
	if err := p.Check(); err != nil {
		return Outcome{}, err
	}
	e := &execution{runner: runner}
	err := workdir.Use(ctx, work, func(folder *workdir.Folder) error {
		if e.folder = folder; folder.State == nil {
			folder.State = state
		}
		return e.runSteps(ctx, p.Steps, 0)
	})
	if err != nil {
		return Outcome{}, err
	}
	e.outcome.State = e.folder.State
	return e.outcome, nil
}

type execution struct {
	runner  job.Runner
	folder  *workdir.Folder
	steps   int
	outcome Outcome

	// The last driver step's orders, and what the jobs have made of them.
	orders   Orders
	outputs  map[string]string
	counters map[string]int64
}

func (e *execution) runSteps(ctx context.Context, steps []Step, round int) error {
	for _, step := range steps {
		var err error
		switch step := step.(type) {
		case Job:
			err = e.runJob(ctx, step)
		case Driver:
			err = e.runDriver(ctx, step, round)
		case Loop:
			err = e.runLoop(ctx, step)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *execution) runLoop(ctx context.Context, loop Loop) error {
	for round := 0; ; round++ {
		if err := e.runDriver(ctx, loop.Test, round); err != nil || e.orders.Remaining <= 0 {
			return err
		}
		if round == loop.Most {
			return fmt.Errorf("the loop %s has not ended after its %d rounds", loop.Name, loop.Most)
		}
		if err := e.runSteps(ctx, loop.Body, round); err != nil {
			return err
		}
	}
}

func (e *execution) nextKey(name string) string {
	e.steps++
	return fmt.Sprintf("%03d-%s", e.steps, name)
}

func (e *execution) runDriver(ctx context.Context, step Driver, round int) (err error) {
	desk := Desk{Round: round, Outputs: e.outputs, Counters: e.counters}
	e.orders, err = step.Perform(ctx, e.folder, e.nextKey(step.Name), desk)
	e.outputs, e.counters = map[string]string{}, map[string]int64{}
	return err
}

func (e *execution) runJob(ctx context.Context, step Job) error {
	key := e.nextKey(step.Name)
	e.outcome.Jobs++
	result, err := workdir.Once(ctx, e.folder, key, func(output string) (job.Result, error) {
		bound := job.Job{
			Name: step.Name, Stages: step.Stages, Inputs: e.orders.Inputs, Output: output, Reducers: e.orders.Reducers,
			Settings: pick(e.orders.Settings, step.Settings), Files: pick(e.orders.Files, step.Files),
		}
		if step.After != "" {
			bound.Inputs = []string{e.outputs[step.After]}
		}
		if len(bound.Inputs) == 0 {
			return job.Result{}, errors.New("it was given no input")
		}
		Announce(ctx, e.orders.Phase, e.outcome.Jobs, step.Name)
		return e.runner.Run(ctx, bound)
	})
	if err != nil {
		return fmt.Errorf("job %d (%s): %w", e.outcome.Jobs, step.Name, err)
	}
	e.outputs[step.Name] = e.folder.Path(key)
	for _, name := range step.Counters {
		e.counters[name] += result.Counters[name]
	}
	e.outcome.ShuffledBytes += result.ShuffledBytes
	return nil
}

// Announce tells the user which job starts now.
func Announce(ctx context.Context, phase string, number int, name string) {
	if phase != "" {
		phase += ", "
	}
	progress.Phase(ctx, "%sjob %d (%s)", phase, number, name)
}

// pick is the named entries, without those that the orders leave out.
func pick(entries map[string]string, names []string) map[string]string {
	picked := map[string]string{}
	for _, name := range names {
		if value := entries[name]; value != "" {
			picked[name] = value
		}
	}
	return picked
}
