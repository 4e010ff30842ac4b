package plan_test

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/pipes"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/plan/plantest"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
)

// A trial is plantest.Halving on the numbers 0 to 3, which takes four jobs.
type trial struct {
	work   workdir.Options
	state  json.RawMessage
	output string
}

func newTrial(t *testing.T) trial {
	dir := t.TempDir()
	s := plantest.State{Numbers: filepath.Join(dir, "numbers"), Output: filepath.Join(dir, "result")}
	if err := os.WriteFile(s.Numbers, []byte("0\n1\n2\n3\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	state, _ := json.Marshal(s)
	return trial{workdir.Options{Dir: filepath.Join(dir, "work"), Resume: true, Resumable: true}, state, s.Output}
}

func (tr trial) check(t *testing.T, outcome plan.Outcome, err error) {
	t.Helper()
	// Six lines of three bytes reach the reducers: four in the first round, two in the second.
	if result, _ := os.ReadFile(tr.output); err != nil || string(result) != "2 1 " || len(outcome.Jobs) != 4 || outcome.ShuffledBytes != 18 {
		t.Fatalf("got %q from %d jobs that shuffled %d bytes, and the error %v", result, len(outcome.Jobs), outcome.ShuffledBytes, err)
	}
	if _, err := os.Stat(tr.work.Dir); err == nil {
		t.Error("the work folder is still there")
	}
}

type runnerFunc func(context.Context, job.Job) (job.Result, error)

func (f runnerFunc) Run(ctx context.Context, j job.Job) (job.Result, error) { return f(ctx, j) }

func TestOnlyNeededFilesAreKept(t *testing.T) {
	tr := newTrial(t)
	var found []string
	outcome, err := plantest.Halving(5).Execute(t.Context(), runnerFunc(func(ctx context.Context, j job.Job) (job.Result, error) {
		entries, _ := os.ReadDir(filepath.Dir(j.Output))
		found = nil
		for _, entry := range entries {
			found = append(found, entry.Name())
		}
		return (&pipes.Runner{}).Run(ctx, j)
	}), tr.work, tr.state)
	tr.check(t, outcome, err)
	if want := []string{"006-divide", "manifest.json"}; !slices.Equal(found, want) {
		t.Errorf("the last job found %v, want %v", found, want)
	}
}

// dying wraps the plan's steps and the runner, so that the driver dies before or
// after the work of one step. A panic stands for the kill: it leaves no time to record.
func dying(p plan.Plan, runner job.Runner, moment int, jobsRun *int) (plan.Plan, job.Runner) {
	tick := func() {
		if moment--; moment == -1 {
			panic("killed")
		}
	}
	wrap := func(d plan.Driver) plan.Driver {
		return plan.Driver{Name: d.Name, Run: func(ctx context.Context, call *plan.Call) error {
			tick()
			defer tick()
			return d.Run(ctx, call)
		}}
	}
	loop := p.Steps[0].(plan.Loop)
	loop.Test = wrap(loop.Test)
	p.Steps = []plan.Step{loop, wrap(p.Steps[1].(plan.Driver))}
	return p, runnerFunc(func(ctx context.Context, j job.Job) (job.Result, error) {
		tick()
		result, err := runner.Run(ctx, j)
		tick()
		*jobsRun++
		return result, err
	})
}

func TestKillsAtEveryStepChangeNothing(t *testing.T) {
	const steps = 8
	for moment := range 2 * steps {
		tr, seed, jobsRun := newTrial(t), uint64(moment), 0
		p, runner := dying(plantest.Halving(5), &pipes.Runner{
			SplitSize: int64(3 + moment%6), OrderSeed: seed,
			Kill: func(a pipes.Attempt) bool {
				return a.Number == 0 && random.Hash(random.HashText(seed, a.Job), a.Task)%3 == 0
			},
		}, moment, &jobsRun)
		func() {
			defer func() {
				if recover() == nil {
					t.Fatalf("the driver outlived moment %d", moment)
				}
			}()
			_, _ = p.Execute(t.Context(), runner, tr.work, tr.state)
		}()
		outcome, err := p.Execute(t.Context(), runner, tr.work, tr.state)
		tr.check(t, outcome, err)
		if jobsRun != 4 {
			t.Errorf("moment %d: %d jobs were run to their end, want 4", moment, jobsRun)
		}
	}
}

func TestInterruptSaysHowToResume(t *testing.T) {
	tr := newTrial(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	runner := &pipes.Runner{Kill: func(a pipes.Attempt) bool {
		if a.Reduce {
			cancel()
		}
		return false
	}}
	_, err := plantest.Halving(5).Execute(ctx, runner, tr.work, tr.state)
	if !errors.Is(err, context.Canceled) || !strings.HasPrefix(err.Error(), "interrupted\n") || !strings.Contains(err.Error(), "are kept in") {
		t.Fatalf("got %v", err)
	}
	outcome, err := plantest.Halving(5).Execute(t.Context(), &pipes.Runner{}, tr.work, tr.state)
	tr.check(t, outcome, err)
}

func TestOneFileUnderTwoNamesIsCopied(t *testing.T) {
	tr := newTrial(t)
	numbers := filepath.Join(filepath.Dir(tr.output), "numbers")
	p := plan.Plan{Steps: []plan.Step{
		plan.Driver{Name: "order", Run: func(_ context.Context, call *plan.Call) error {
			call.Next = plan.JobConfig{Inputs: []string{numbers}, Files: map[string]string{"a": numbers, "b": numbers}}
			return nil
		}},
		plan.Job{Name: "look", Files: []string{"a", "b"}},
	}}
	_, err := p.Execute(t.Context(), runnerFunc(func(_ context.Context, j job.Job) (job.Result, error) {
		text, err := os.ReadFile(j.Files["b"])
		if j.Files["a"] == j.Files["b"] || string(text) != "0\n1\n2\n3\n" {
			t.Errorf("the job got %v, with %q in b", j.Files, text)
		}
		return job.Result{}, err
	}), tr.work, nil)
	if err != nil {
		t.Error(err)
	}
}

func TestLoopEndsAtItsLimit(t *testing.T) {
	tr := newTrial(t)
	if _, err := plantest.Halving(1).Execute(t.Context(), &pipes.Runner{}, tr.work, tr.state); err == nil || !strings.Contains(err.Error(), "has not ended") {
		t.Errorf("got %v", err)
	}
}

func TestCheckRefusesMalformedPlans(t *testing.T) {
	driver := plan.Driver{Name: "d"}
	for want, steps := range map[string][]plan.Step{
		"gives the job a its config": {plan.Job{Name: "a"}},
		"gives the job b its config": {plan.Loop{Name: "l", Test: driver}, plan.Job{Name: "b"}},
		"gives the job c its config": {driver, plan.Job{Name: "a"}, plan.Job{Name: "c"}},
		"small letters":              {plan.Driver{Name: "a/b"}},
	} {
		if err := (plan.Plan{Steps: steps}).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestString(t *testing.T) {
	p := plan.Plan{Steps: []plan.Step{
		plan.Driver{Name: "start"},
		plan.Loop{Name: "rounds", Test: plan.Driver{Name: "apply"}, Most: 3, Body: []plan.Step{
			plan.Job{Name: "vote", Stages: job.Stages{Mapper: "ask", Reducer: "sum"}},
		}},
	}}
	want := `driver start
loop   rounds                       at most 3 rounds
  job    vote                       ask | sort | sum
`
	if got := p.String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
