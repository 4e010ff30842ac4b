package pipes

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"

	"github.com/sunder-graph/sunder/pkg/runner/job"
)

var errKilled = errors.New("killed on request")

// A task is one run of a stage over one split, or over one reducer's lines.
type task struct {
	program
	reduce    bool
	index     int
	inputFile string
	feed      func(stdin io.Writer) error
}

// A child is one attempt at a task.
type child struct {
	task
	dir    string
	env    []string
	doomed bool
	stderr *taskLog
}

// retry calls try with a fresh child until it succeeds, as often as Hadoop would.
func (e *execution) retry(ctx context.Context, t task, try func(child) error) error {
	kind := "map"
	if t.reduce {
		kind = "reduce"
	}
	for number := 0; ctx.Err() == nil; number++ {
		id := fmt.Sprintf("attempt_pipes_%c_%06d_%d", kind[0], t.index, number)
		c := child{task: t, dir: filepath.Join(e.scratch, id), stderr: &taskLog{counters: map[string]int64{}}}
		c.doomed = e.Kill != nil && e.Kill(Attempt{e.job.Name, t.reduce, t.index, number})
		c.env = slices.Concat(e.env, []string{
			"GOMAXPROCS=" + strconv.Itoa(t.threads),
			"mapreduce_task_attempt_id=" + id,
			"mapreduce_task_partition=" + strconv.Itoa(t.index),
			"mapreduce_task_ismap=" + strconv.FormatBool(!t.reduce),
			"mapreduce_map_input_file=" + t.inputFile,
		})
		err := e.inTaskDir(c, try)
		switch {
		case err == nil:
			return nil
		case errors.Is(err, syscall.ENOSPC):
			return fmt.Errorf("%w; free some space, or choose a --work-dir on a larger disk", err)
		case number == job.Attempts-1:
			name := fmt.Sprintf("all %d attempts at %s task %d", job.Attempts, kind, t.index)
			if t.inputFile != "" {
				name += " (" + t.inputFile + ")"
			}
			return &job.TaskError{Stage: t.name, Task: name, Cause: err, LastWords: c.stderr.lastWords()}
		}
	}
	return ctx.Err()
}

// inTaskDir gives the child a working directory with links to the job's files.
func (e *execution) inTaskDir(c child, try func(child) error) error {
	if err := os.Mkdir(c.dir, 0o777); err != nil {
		return err
	}
	defer os.RemoveAll(c.dir)
	for name, target := range e.files {
		if err := os.Symlink(target, filepath.Join(c.dir, name)); err != nil {
			return err
		}
	}
	return try(c)
}

// run starts the process, feeds it, and hands each line that it prints to emit.
// It returns the counters once the process has ended.
func (c child) run(ctx context.Context, emit func(line []byte) error) (map[string]int64, error) {
	// The cause is what went wrong on this side of the pipes, if anything did.
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	dir, err := filepath.Abs(c.dir)
	if err != nil {
		return nil, err
	}
	process := exec.CommandContext(ctx, c.path, c.arguments...)
	process.Dir, process.Env, process.Stderr = dir, slices.Concat(c.env, []string{"TMPDIR=" + dir}), c.stderr
	job.Tether(process)
	stdin, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := process.Start(); err != nil {
		return nil, err
	}

	fed := make(chan error)
	go func() {
		err := c.feed(stdin)
		if err != nil && !errors.Is(err, syscall.EPIPE) {
			stop(err)
		} else if c.doomed {
			stop(errKilled)
		}
		_ = stdin.Close()
		fed <- err
	}()
	if err := eachLine(stdout, emit); err != nil {
		stop(err)
	}
	feedErr := <-fed
	exitErr := process.Wait()
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case exitErr != nil:
		return nil, exitErr
	case feedErr != nil:
		return nil, errors.New("it ended before it had read all its input")
	}
	return c.stderr.counters, nil
}
