package job

import (
	"fmt"
	"strings"
)

// A TaskError is the failure of a task's last attempt.
type TaskError struct {
	// Stage is the program, and Task says which of its runs failed.
	Stage, Task string
	Cause       error
	// LastWords is the end of what the task wrote to standard error.
	LastWords []string
}

func (e *TaskError) Error() string {
	text := fmt.Sprintf("the stage %s failed in %s: %v", e.Stage, e.Task, e.Cause)
	return strings.Join(append([]string{text}, e.LastWords...), "\n  | ")
}

func (e *TaskError) Unwrap() error { return e.Cause }

// KeepLastWords adds a line of standard error to those worth showing: the last
// ten, unless they trace a crash, whose cause comes first.
func KeepLastWords(lines []string, line string) []string {
	const most = 10
	crashes := func(line string) bool {
		return strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ")
	}
	switch {
	case len(lines) < most:
		return append(lines, line)
	case crashes(lines[0]):
		return lines
	default:
		return append(lines[1:], line)
	}
}
