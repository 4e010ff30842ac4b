package promises

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/partition"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/pipes"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
	"github.com/sunder-graph/sunder/test/product"
)

var errCrash = errors.New("the driver was lost")

// crashing loses the driver after each step has done its work, once, and before
// that is on record.
type crashing struct {
	job.Runner
	crashed map[string]bool // by the step's folder
	jobs    int
}

func (c *crashing) after(folder string, err error) error {
	if err != nil || c.crashed[folder] {
		return err
	}
	c.crashed[folder] = true
	return errCrash
}

func (c *crashing) Run(ctx context.Context, j job.Job) (job.Result, error) {
	c.jobs++
	result, err := c.Runner.Run(ctx, j)
	return result, c.after(j.Output, err)
}

func (c *crashing) driver(step plan.Driver) plan.Driver {
	return plan.Driver{Name: step.Name, Run: func(ctx context.Context, desk *plan.Desk) error {
		return c.after(desk.Dir, step.Run(ctx, desk))
	}}
}

func (c *crashing) steps(steps []plan.Step) (changed []plan.Step) {
	for _, step := range steps {
		switch step := step.(type) {
		case plan.Driver:
			changed = append(changed, c.driver(step))
		case plan.Loop:
			step.Test, step.Body = c.driver(step.Test), c.steps(step.Body)
			changed = append(changed, step)
		default:
			changed = append(changed, step)
		}
	}
	return changed
}

func TestFailuresSplitsAndValueOrderChangeNoByte(t *testing.T) {
	for i, entry := range plans.All() {
		if entry.Command != "partition" {
			continue
		}
		t.Run(entry.Algorithm, func(t *testing.T) {
			t.Parallel()
			const memory = 4 << 10
			dir, seed := t.TempDir(), uint64(i+1)
			request := steps.Request{
				Inputs: []string{drawInput(t, seed, 160).path}, Output: table.Destination{Path: filepath.Join(dir, "parts.tsv")},
				Options: partition.Defaults(3), DriverMemory: memory, TaskMemory: memory, Reducers: 2,
			}
			request.Options.Algorithm = entry.Algorithm
			start, err := request.Start()
			if err != nil {
				t.Fatal(err)
			}
			work := workdir.Options{Dir: filepath.Join(dir, "work"), Resume: true, Resumable: true}
			calm := &pipes.Runner{TaskMemory: memory, DriverMemory: memory, Binaries: job.Binaries{product.Bin(t)}}
			unbroken, err := entry.Plan.Execute(t.Context(), calm, work, start)
			if err != nil {
				t.Fatal(err)
			}
			want := read(t, request.Output.Path)
			if err := os.Remove(request.Output.Path); err != nil {
				t.Fatal(err)
			}

			rough := &crashing{crashed: map[string]bool{}, Runner: &pipes.Runner{
				TaskMemory: memory, DriverMemory: memory, Binaries: calm.Binaries, SplitSize: 3000, SortSize: 2000, OrderSeed: seed,
				Kill: func(a pipes.Attempt) bool {
					return a.Number == 0 && random.Hash(random.HashText(seed, a.Job), a.Task)%3 == 0
				},
			}}
			broken := plan.Plan{Name: entry.Plan.Name, Steps: rough.steps(entry.Plan.Steps)}
			for err = errCrash; errors.Is(err, errCrash); {
				_, err = broken.Execute(t.Context(), rough, work, start)
			}
			if err != nil {
				t.Fatal(err)
			}
			if read(t, request.Output.Path) != want || rough.jobs != 2*unbroken.Jobs {
				t.Errorf("other bytes, or %d runs of %d jobs that each crashed once", rough.jobs, unbroken.Jobs)
			}
		})
	}
}
