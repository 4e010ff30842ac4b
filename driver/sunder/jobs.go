package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/hadoop"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/pipes"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// errPlanOnly ends a command, with success, once its plan is known.
var errPlanOnly = errors.New("only the plan was asked for")

// runPlan runs a plan to its end, and fills in summary, the seconds and the figures.
func (c *call) runPlan(engine string, entry plans.Entry, request steps.Request, summary *engineSummary) (steps.State, error) {
	if found, ok := c.ctx.Value(plannedKey{}).(*planned); ok {
		*found = planned{entry, request}
		return steps.State{}, errPlanOnly
	}
	if c.Bool("dry-run") {
		return steps.State{}, cmp.Or(c.printPlan(entry, request), errPlanOnly)
	}
	work, err := c.workOptions(engine, entry, request)
	if err != nil {
		return steps.State{}, err
	}
	runner, err := c.runner(engine, request, &work)
	if err != nil {
		return steps.State{}, err
	}
	start, err := request.Start()
	if err != nil {
		return steps.State{}, err
	}
	limitDriver(request)
	outcome, err := entry.Plan.Execute(c.ctx, runner, work, start)
	if err != nil {
		return steps.State{}, err
	}
	state, err := steps.ParseState(outcome.State)
	*summary = engineSummary{engine, outcome.Jobs, outcome.ShuffledBytes}
	for name, value := range state.Figures {
		progress.Figure(c.ctx, name, value)
	}
	c.lapAt(&c.seconds.Read, state.ReadAt)
	c.lapAt(&c.seconds.Partition, state.PartitionedAt)
	c.lap(&c.seconds.Write)
	return state, err
}

// limitDriver makes the collector keep the process within the budget plus 64 MiB,
// part of which the program's own code takes.
func limitDriver(request steps.Request) {
	debug.SetMemoryLimit(int64(request.DriverMemory) + 32*bytesize.MiB)
}

// runner makes the engine's runner, and settles the work folder where it can reach it.
func (c *call) runner(engine string, request steps.Request, work *workdir.Options) (job.Runner, error) {
	properties, err := c.properties()
	if err != nil {
		return nil, err
	}
	if engine == hadoopEngine {
		runner, err := hadoop.New(c.ctx, hadoop.Options{TaskMemory: int64(request.TaskMemory), Properties: properties, Queue: c.String("queue")})
		if err != nil {
			return nil, err
		}
		work.Dir = runner.Resolve(work.Dir)
		return runner, nil
	}
	if !c.IsSet("work-dir") {
		work.Dir = filepath.Join(os.TempDir(), work.Dir)
	}
	if !storage.IsLocal(work.Dir) {
		return nil, wrongCall(c.Context, "the pipes engine needs a --work-dir on the local disk")
	}
	work.Dir, err = filepath.Abs(work.Dir)
	return &pipes.Runner{TaskMemory: int64(request.TaskMemory), DriverMemory: int64(request.DriverMemory), Threads: c.threads, Properties: properties}, err
}

// workOptions names the default work folder after the request, so that the same
// call finds it again.
func (c *call) workOptions(engine string, entry plans.Entry, request steps.Request) (workdir.Options, error) {
	work := workdir.Options{Dir: c.String("work-dir"), Resume: c.Bool("resume")}
	switch {
	case !slices.Contains(request.Inputs, "-"):
		work.ResumeCommand = resumeCommand(os.Args, work.Resume)
	case work.Resume:
		return work, fault.New("standard input cannot be read again, so its run cannot be resumed; save the graph to a file")
	default:
		work.Dir = cmp.Or(work.Dir, "sunder-"+rand.Text())
	}
	name := request.Digest(engine, entry.Plan.Name)
	stamp, err := inputStamp(c.ctx, c.inputPaths())
	work.Dir, work.Fingerprint = cmp.Or(work.Dir, "sunder-"+name[:12]), name+" "+stamp
	return work, err
}

// planned is what a command line would run.
type planned struct {
	plans.Entry
	steps.Request
}

type plannedKey struct{}

// planOf parses a command line, without the program's name and with an --engine
// that runs jobs, and checks it as a run would.
func planOf(ctx context.Context, args []string) (planned, error) {
	var found planned
	if err := run(context.WithValue(ctx, plannedKey{}, &found), append([]string{"sunder"}, args...)); err != nil {
		return found, err
	}
	if found.Plan.Name == "" {
		return found, fault.New("the command %s runs no jobs", fault.Quote(strings.Join(args, " ")))
	}
	return found, nil
}
