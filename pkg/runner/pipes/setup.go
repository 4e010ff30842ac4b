package pipes

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/job"
)

// A program is a mapper or reducer, ready to start.
type program struct {
	name, path string
	arguments  []string
	threads    int
}

// program finds a command among the job's files, the stages and the PATH, in
// that order, and shares the threads among its tasks.
func (e *execution) program(command string, tasks int) (program, error) {
	words := job.Words(command)
	if len(words) == 0 {
		return program{}, fmt.Errorf("the job %s has an empty command", e.job.Name)
	}
	p := program{name: words[0], arguments: words[1:]}
	p.threads = max(1, parallel.Threads(e.Threads)/max(1, min(tasks, e.workers)))
	if p.path = e.files[filepath.Clean(p.name)]; p.path != "" {
		return p, nil
	}
	binaries := e.Binaries
	if binaries == nil {
		binaries = job.Installed()
	}
	var err error
	p.path, _, err = binaries.FindCommand(p.name)
	return p, err
}

// fetchFiles brings the job's files to the local disk, once for all tasks.
func (e *execution) fetchFiles(ctx context.Context) error {
	e.files = map[string]string{}
	for name, path := range e.job.Files {
		e.files[name] = filepath.Join(e.scratch, "file-"+name)
		if err := storage.Show(ctx, path, e.files[name]); err != nil {
			return fmt.Errorf("the file %s of the job %s: %w", name, e.job.Name, err)
		}
	}
	return nil
}

// environment is this process's own with the job's properties added, under the
// names that streaming gives them.
func environment(properties map[string]string, taskMemory int64) []string {
	// Settings from the user's shell would not reach a task on Hadoop either.
	env := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "sunder_") || strings.HasPrefix(entry, "stream_")
	})
	env = append(env, "GOMEMLIMIT="+strconv.FormatInt(job.HeapLimit(taskMemory), 10), "stream_num_map_output_key_fields=1")
	for name, value := range properties {
		env = append(env, strings.Map(underscore, name)+"="+value)
	}
	return env
}

func underscore(c rune) rune {
	if '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' {
		return c
	}
	return '_'
}
