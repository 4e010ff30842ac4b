package workflow

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/pipes"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/plan/plantest"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

// Under the name sunder, the test binary performs the steps of plantest.Halving.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) != "sunder" {
		m.Run()
	} else if err := performAction(context.Background(), os.Args[2], os.Args[3:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func performAction(ctx context.Context, verb string, arguments []string) error {
	var step Step
	if verb == "step" {
		step.Name, arguments = arguments[0], arguments[1:]
	}
	flags := flag.NewFlagSet(verb, flag.ExitOnError)
	dir, id, name := flags.String("work-dir", "", ""), flags.String("run", "", ""), flags.String("algorithm", "", "")
	flags.StringVar(&step.Key, "key", "", "")
	flags.IntVar(&step.Round, "round", 0, "")
	flags.Int("workflow-version", 0, "")
	flags.Bool("keep-reason", false, "")
	flags.StringVar(&step.Outputs, "outputs", "", "")
	_ = flags.Parse(arguments)
	switch verb {
	case "begin":
		state, _ := json.Marshal(plantest.State{Numbers: strings.TrimPrefix(flags.Arg(0), "input="), Output: strings.TrimPrefix(flags.Arg(1), "output=")})
		return Begin(ctx, *dir, *id, Setup{Plan: *name, TaskMemory: 1 << 20}, state)
	case "step":
		run, err := Rejoin(ctx, *dir)
		if err != nil {
			return err
		}
		config, err := run.Perform(ctx, plantest.Halving(0), step)
		fmt.Print(config)
		return err
	}
	return nil
}

// exportAndRun runs Halving on the numbers 0 to 7, which takes three rounds. Each
// call of the runner first passes through fail, and a failed run is resumed.
func exportAndRun(t *testing.T, mostRounds int, fail func() error) (result string, err error) {
	t.Helper()
	files, err := Application{Plan: plantest.Halving(mostRounds), Parameters: []Parameter{{Name: "input", Required: true}, {Name: "output", Required: true}}}.Files()
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	files["numbers"] = []byte("0\n1\n2\n3\n4\n5\n6\n7\n")
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	self, _ := os.Executable()
	if err := os.Symlink(self, filepath.Join(dir, "sunder")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	output := filepath.Join(dir, "result")
	a, err := oozie.Load(dir, map[string]string{"appDir": dir, "input": filepath.Join(dir, "numbers"), "output": output, "workDir": filepath.Join(dir, "work")})
	if err != nil {
		t.Fatal(err)
	}
	for again := true; again; again = err != nil && strings.Contains(err.Error(), "broken on purpose") {
		err = workdir.Use(t.Context(), workdir.Options{Dir: dir, Resume: true, Resumable: true}, func(folder *workdir.Folder) error {
			_, err := a.Run(t.Context(), failing{fail}, job.Binaries{dir}, folder)
			return err
		})
	}
	text, _ := os.ReadFile(output)
	return string(text), err
}

type failing struct{ fail func() error }

func (f failing) Run(ctx context.Context, j job.Job) (job.Result, error) {
	result, err := (&pipes.Runner{}).Run(ctx, j)
	if err == nil {
		err = f.fail()
	}
	return result, err
}

// With 60 rounds at most, the loop's file holds two of them.
func TestExportedPlanRunsAndResumes(t *testing.T) {
	for _, mostRounds := range []int{3, 60} {
		calls := 0
		result, err := exportAndRun(t, mostRounds, func() error {
			if calls++; calls%2 == 1 {
				return fmt.Errorf("call %d is broken on purpose", calls)
			}
			return nil
		})
		if result != "4 2 1 " || err != nil || calls != 12 {
			t.Errorf("at most %d rounds: got %q and %v after %d calls, want two for each of six jobs", mostRounds, result, err, calls)
		}
	}
}

func TestExportedLoopEndsAtItsLimit(t *testing.T) {
	if _, err := exportAndRun(t, 2, func() error { return nil }); err == nil || !strings.HasPrefix(err.Error(), "the loop halve has not ended after its 2 rounds\n") {
		t.Errorf("got %v", err)
	}
}

func TestInputsAreListedWithoutTheWorkFolder(t *testing.T) {
	for dir, want := range map[string]string{"/w": "@workDir@/a,/work/b", "/w$": "/w$/a,/work/b", "/w*": `/w\\*/a,/work/b`} {
		if got := (Run{dir: dir}).listInputs([]string{dir + "/a", "/work/b"}); got != want {
			t.Errorf("in %s: got %q, want %q", dir, got, want)
		}
	}
}

func TestNestedLoopsFitOozie(t *testing.T) {
	test := plan.Driver{Name: "test"}
	inner := plan.Loop{Name: "inner", Test: test, Most: 99}
	other := plan.Loop{Name: "inner", Test: test, Most: 1}
	p := plan.Plan{Steps: []plan.Step{plan.Loop{Name: "outer", Test: test, Most: 49, Body: []plan.Step{inner, inner, other}}}}
	// 25 calls of two rounds, and within the last 25 calls of four.
	if calls, err := mostCalls(p); err != nil || depth(p.Steps, calls) != oozie.MostDepth {
		t.Errorf("got %d calls and %v", calls, err)
	}
	files, err := Application{Plan: p}.Files()
	if err != nil || len(files) != 5 || strings.Count(string(files["loop-inner.xml"]), "<decision") != 4 || files["loop-inner.2.xml"] == nil {
		t.Errorf("got %d files and %v", len(files), err)
	}
}
