// Package pipes runs jobs on one machine as Hadoop Streaming runs them on many:
// the stage binaries are child processes, with splits, Hadoop's partitioners
// and a disk-backed sort between them.
//
// It serves Sunder's own binaries and is not a stable API.
package pipes

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/job"
)

// A Runner is a job.Runner. Only the two budgets must be set.
type Runner struct {
	// TaskMemory bounds each child and each sort. The sorts run in this process,
	// so DriverMemory bounds their sum.
	TaskMemory, DriverMemory int64
	// Threads is the most tasks that run at once; 0 means one for each CPU.
	Threads int
	// Properties are the user's -D settings, which tasks find in their environment.
	Properties map[string]string
	// Binaries is where the stages are; nil means job.Installed.
	Binaries job.Binaries

	// No result may depend on the fields below, which tests vary.

	// SplitSize is the input of one mapper, and SortSize the lines that are
	// sorted between two spills, in bytes. Both follow the budgets if 0.
	SplitSize, SortSize int64
	// OrderSeed decides the order of the values of one key.
	OrderSeed uint64
	// Kill picks attempts to kill in mid-run. Calls may come at the same time.
	Kill func(Attempt) bool
}

// An Attempt is one try at one task. Task and Number count from 0.
type Attempt struct {
	Job          string
	Reduce       bool
	Task, Number int
}

const (
	// sortAllowance is the sorts' share of the 64 MiB beyond the driver's budget.
	sortAllowance = 24 * bytesize.MiB
	// taskOverhead covers the buffers on a child's pipes, with a long line in them.
	taskOverhead = 3 * bytesize.MiB
	leastSort    = 4 * bytesize.MiB
	// Beyond mostSort, cache misses cost more than the shorter merge saves.
	mostSort = 64 * bytesize.MiB
)

// An execution is one job on its way.
type execution struct {
	*Runner
	job      job.Job
	workers  int
	sortSize int64
	scratch  string // a local folder for task directories and spills
	env      []string
	files    map[string]string // job.Files, all on the local disk

	mu            sync.Mutex
	result        job.Result
	runs          []run
	tasks, passed int
	seconds       []float64 // of the tasks
}

// Run implements job.Runner.
func (r *Runner) Run(ctx context.Context, j job.Job) (job.Result, error) {
	if err := job.CheckProperties(r.Properties); err != nil {
		return job.Result{}, err
	}
	e := &execution{Runner: r, job: j, result: job.Result{Counters: map[string]int64{}, Checksums: map[string]uint32{}}}
	e.shareMemory()
	splits, err := e.splitInputs(ctx)
	if err != nil {
		return job.Result{}, err
	}
	if _, err := storage.Stat(ctx, j.Output); err == nil {
		return job.Result{}, fmt.Errorf("the output folder %s exists already", j.Output)
	}
	if err := e.fillOutput(ctx, splits); err != nil {
		_ = storage.RemoveAll(context.WithoutCancel(ctx), j.Output)
		return job.Result{}, err
	}
	e.result.Timing = job.TimingOf(e.seconds)
	return e.result, nil
}

// shareMemory runs fewer tasks at once than there are threads if their sorts
// would not fit the driver.
func (e *execution) shareMemory() {
	pool := e.DriverMemory + sortAllowance
	e.workers = int(min(int64(parallel.Threads(e.Threads)), pool/(leastSort+taskOverhead)))
	e.sortSize = min(pool/int64(e.workers)-taskOverhead, max(e.TaskMemory, leastSort), mostSort)
	if e.SortSize > 0 {
		e.sortSize = e.SortSize
	}
	// The sorts take the place of whatever the last driver step left on the heap.
	var heap runtime.MemStats
	if runtime.ReadMemStats(&heap); heap.HeapSys-heap.HeapReleased > 16*bytesize.MiB {
		debug.FreeOSMemory()
	}
}

func (e *execution) fillOutput(ctx context.Context, splits []input) error {
	if err := storage.MkdirAll(ctx, e.job.Output); err != nil {
		return err
	}
	// Spills go with a local output, where a resumed run clears them away.
	parent, _ := filepath.Abs(os.TempDir())
	if storage.IsLocal(e.job.Output) {
		parent, _ = filepath.Abs(e.job.Output)
	}
	var err error
	if e.scratch, err = os.MkdirTemp(parent, "_sunder-tasks-"); err != nil {
		return err
	}
	defer os.RemoveAll(e.scratch)
	if err := e.fetchFiles(ctx); err != nil {
		return err
	}
	e.env = append(environment(e.job.Properties(e.TaskMemory, e.Properties), e.TaskMemory), e.job.Env...)

	e.tasks = len(splits) + e.job.ReduceTasks()
	if err := e.mapAll(ctx, splits); err != nil {
		return err
	}
	if err := e.reduceAll(ctx); err != nil {
		return err
	}
	return e.writeOutput(ctx, "_SUCCESS", nothing)
}

// eachTask runs tasks 0 to count-1 in order on the workers, until one fails.
func (e *execution) eachTask(ctx context.Context, count int, task func(ctx context.Context, worker, i int) error) error {
	idle := make(chan int, e.workers)
	for worker := range e.workers {
		idle <- worker
	}
	group, running := errgroup.WithContext(ctx)
	for i := 0; i < count && running.Err() == nil; i++ {
		worker := <-idle
		group.Go(func() error {
			defer func() { idle <- worker }()
			return task(running, worker, i)
		})
	}
	if err := group.Wait(); ctx.Err() == nil {
		return err
	}
	return ctx.Err()
}

// pass books a successful attempt.
func (e *execution) pass(ctx context.Context, counters map[string]int64, runs []run, shuffled int64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for name, amount := range counters {
		e.result.Counters[name] += amount
	}
	e.runs = append(e.runs, runs...)
	e.result.ShuffledBytes += shuffled
	e.passed++
	progress.Percent(ctx, 100*e.passed/e.tasks)
}
