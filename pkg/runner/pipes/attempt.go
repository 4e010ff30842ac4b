package pipes

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/child"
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

// A process is one attempt at a task.
type process struct {
	task
	dir    string
	env    []string
	doomed bool
	stderr *taskLog
}

// retry calls try with a fresh process until it succeeds, as often as Hadoop would.
func (e *execution) retry(ctx context.Context, t task, try func(process) error) error {
	kind := "map"
	if t.reduce {
		kind = "reduce"
	}
	for number := 0; ctx.Err() == nil; number++ {
		id := fmt.Sprintf("attempt_pipes_%c_%06d_%d", kind[0], t.index, number)
		p := process{task: t, dir: filepath.Join(e.scratch, id), stderr: &taskLog{counters: map[string]int64{}}}
		p.doomed = e.Kill != nil && e.Kill(Attempt{e.job.Name, t.reduce, t.index, number})
		p.env = slices.Concat(e.env, []string{
			"TMPDIR=" + p.dir,
			"GOMAXPROCS=" + strconv.Itoa(t.threads),
			"mapreduce_task_attempt_id=" + id,
			"mapreduce_task_partition=" + strconv.Itoa(t.index),
			"mapreduce_task_ismap=" + strconv.FormatBool(!t.reduce),
			"mapreduce_map_input_file=" + t.inputFile,
		})
		start := time.Now()
		switch err := e.inTaskDir(p, try); {
		case err == nil:
			e.mu.Lock()
			defer e.mu.Unlock()
			e.seconds = append(e.seconds, time.Since(start).Seconds())
			return nil
		case errors.Is(err, syscall.ENOSPC):
			return fmt.Errorf("%w; free some space, or choose a --work-dir on a larger disk", err)
		case number == job.Attempts-1:
			name := fmt.Sprintf("all %d attempts at %s task %d", job.Attempts, kind, t.index)
			if t.inputFile != "" {
				name += " (" + t.inputFile + ")"
			}
			return &job.TaskError{Stage: t.name, Task: name, Cause: err, LastWords: p.stderr.lastWords}
		}
	}
	return ctx.Err()
}

// inTaskDir gives the child a working directory with links to the job's files.
func (e *execution) inTaskDir(p process, try func(process) error) error {
	if err := os.Mkdir(p.dir, 0o777); err != nil {
		return err
	}
	defer os.RemoveAll(p.dir)
	for name, target := range e.files {
		if err := os.Symlink(target, filepath.Join(p.dir, name)); err != nil {
			return err
		}
	}
	return try(p)
}

// run starts the process, feeds it, and hands each line that it prints to emit.
// It returns the counters once the process has ended.
func (p process) run(ctx context.Context, emit func(line []byte) error) (map[string]int64, error) {
	// The cause is what went wrong on this side of the pipes, if anything did.
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	command, stderr := child.Command(ctx, p.path, p.arguments...), &child.Log{Line: p.stderr.add}
	command.Dir, command.Env, command.Stderr = p.dir, p.env, stderr
	stdin, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	widen(stdin)
	widen(stdout)
	if err := command.Start(); err != nil {
		return nil, err
	}

	fed := make(chan error)
	go func() {
		err := p.feed(stdin)
		if err != nil && !errors.Is(err, syscall.EPIPE) {
			stop(err)
		} else if p.doomed {
			stop(errKilled)
		}
		_ = stdin.Close()
		fed <- err
	}()
	if err := eachLine(stdout, emit); err != nil {
		stop(err)
	}
	feedErr := <-fed
	exitErr := command.Wait()
	stderr.Flush()
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case exitErr != nil:
		return nil, exitErr
	case feedErr != nil:
		return nil, errors.New("it ended before it had read all its input")
	}
	return p.stderr.counters, nil
}
