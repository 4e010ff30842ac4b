package promises

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/method/wdfs"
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

// crashing loses the driver when a step of a new name has done its work, and before
// that is on record.
type crashing struct {
	job.Runner
	crashed map[string]bool
	// kept counts the jobs whose results were not lost so.
	kept int
}

func (c *crashing) after(name string, err error) error {
	if err != nil || c.crashed[name] {
		return err
	}
	c.crashed[name] = true
	return errCrash
}

func (c *crashing) Run(ctx context.Context, j job.Job) (job.Result, error) {
	result, err := c.Runner.Run(ctx, j)
	if err = c.after("job "+j.Name, err); err == nil {
		c.kept++
	}
	return result, err
}

func (c *crashing) driver(step plan.Driver) plan.Driver {
	return plan.Driver{Name: step.Name, Run: func(ctx context.Context, call *plan.Call) error {
		return c.after(step.Name, step.Run(ctx, call))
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

func startOf(t *testing.T, entry plans.Entry, request steps.Request) []byte {
	t.Helper()
	var asked error
	switch entry.Command {
	case "partition":
		request.Options.Algorithm = entry.Algorithm
	case "partition-edges":
		asked = plans.AskEdges(&request, vertexcut.Options{K: 3, Algorithm: entry.Algorithm, Imbalance: 0.03}, nil)
	case "cluster":
		asked = plans.AskClusters(&request, wdfs.Options{Bounds: wdfs.Bounds{Clusters: 8, Size: 20}})
	}
	start, err := request.Start()
	if err := errors.Join(asked, err); err != nil {
		t.Fatal(err)
	}
	return start
}

func TestFailuresSplitsAndValueOrderChangeNoByte(t *testing.T) {
	for i, entry := range plans.All() {
		if entry.Command == "shard" {
			continue
		}
		t.Run(entry.Command+" "+entry.Algorithm, func(t *testing.T) {
			t.Parallel()
			const memory = 4 << 10
			dir, seed := t.TempDir(), uint64(i+1)
			request := steps.Request{
				Inputs: []string{drawInput(t, seed, 160).path}, Output: table.Destination{Path: filepath.Join(dir, "parts.tsv")},
				Options: partition.Defaults(3), DriverMemory: memory, TaskMemory: memory, Reducers: 2,
			}
			start := startOf(t, entry, request)
			work := workdir.Options{Dir: filepath.Join(dir, "work"), Resume: true, Resumable: true}
			calm := &pipes.Runner{TaskMemory: memory, DriverMemory: memory, Binaries: job.Binaries{product.Bin(t)}, Threads: 1}
			unbroken, err := entry.Plan.Execute(t.Context(), calm, work, start)
			if err != nil || len(unbroken.Jobs) <= 3 {
				t.Fatalf("%d jobs ran: %v", len(unbroken.Jobs), err)
			}
			want := read(t, request.Output.Path)
			if err := os.Remove(request.Output.Path); err != nil {
				t.Fatal(err)
			}

			rough := &crashing{crashed: map[string]bool{}, Runner: &pipes.Runner{
				TaskMemory: memory, DriverMemory: memory, Binaries: calm.Binaries, Threads: 3, SplitSize: 3000, SortSize: 2000, OrderSeed: seed,
				Kill: func(a pipes.Attempt) bool {
					return a.Number == 0 && random.Hash(random.HashText(seed, a.Job), a.Task)%5 == 0
				},
			}}
			broken := plan.Plan{Name: entry.Plan.Name, Steps: rough.steps(entry.Plan.Steps)}
			for err = errCrash; errors.Is(err, errCrash); {
				_, err = broken.Execute(t.Context(), rough, work, start)
			}
			if err != nil {
				t.Fatal(err)
			}
			if read(t, request.Output.Path) != want || rough.kept != len(unbroken.Jobs) {
				t.Errorf("other bytes, or %d runs of %d jobs", rough.kept, len(unbroken.Jobs))
			}
		})
	}
}
