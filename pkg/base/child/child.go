// Package child starts processes that do not outlive the run that needs them.
//
// It serves Sunder's own binaries and is not a stable API.
package child

import (
	"bytes"
	"context"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// Command is exec.CommandContext for a process with a group of its own. So
// Ctrl-C reaches the driver alone, and the end of ctx kills the whole group.
func Command(ctx context.Context, path string, arguments ...string) *exec.Cmd {
	process := exec.CommandContext(ctx, path, arguments...)
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(process.SysProcAttr)
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
	// A process that the child left behind may hold its pipes open for ever.
	process.WaitDelay = 10 * time.Second
	return process
}

const longestLine = 2000

// A Log takes what a process prints, and hands it on in lines of bounded length.
type Log struct {
	Line    func(line string)
	partial []byte
}

func (l *Log) Write(text []byte) (int, error) {
	for piece := range bytes.Lines(text) {
		l.partial = append(l.partial, piece[:min(len(piece), longestLine-len(l.partial))]...)
		if piece[len(piece)-1] == '\n' {
			l.Flush()
		}
	}
	return len(text), nil
}

// Flush hands on a line that has no end yet.
func (l *Log) Flush() {
	if line := strings.TrimRight(string(l.partial), "\r\n"); line != "" {
		l.Line(line)
	}
	l.partial = l.partial[:0]
}

// A Tail is the last lines of standard error, which best explain a failure.
type Tail []string

// Add keeps the last ten lines. It leaves out the frames of a Java exception,
// and stops at a Go crash, whose cause comes before its long trace.
func (t *Tail) Add(line string) {
	const most = 10
	if strings.HasPrefix(line, "\tat ") || strings.HasPrefix(line, "\t... ") {
		return
	}
	if len(*t) == most {
		if first := (*t)[0]; strings.HasPrefix(first, "panic: ") || strings.HasPrefix(first, "fatal error: ") {
			return
		}
		*t = (*t)[1:]
	}
	*t = append(*t, line)
}

// String sets the lines off, for the end of an error message.
func (t Tail) String() string {
	return strings.Join(append([]string{""}, t...), "\n  | ")
}
