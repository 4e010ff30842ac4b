package job

import (
	"fmt"

	"github.com/sunder-graph/sunder/pkg/base/child"
)

// A TaskError is the failure of a task's last attempt.
type TaskError struct {
	// Stage is the program, and Task says which of its runs failed.
	Stage, Task string
	Cause       error
	LastWords   child.Tail
}

func (e *TaskError) Error() string {
	return fmt.Sprintf("the stage %s failed in %s: %v%s", e.Stage, e.Task, e.Cause, e.LastWords)
}

func (e *TaskError) Unwrap() error { return e.Cause }
