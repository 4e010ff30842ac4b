package oozie

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/sunder-graph/sunder/pkg/base/child"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/workflow/internal/properties"
)

// runShell runs a shell action on this machine, in a directory with its files,
// and returns its captured output.
func (w *instance) runShell(action *element) (map[string]string, error) {
	dir, err := os.MkdirTemp("", "sunder-action-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	command, err := w.commandOf(action, dir)
	if err != nil {
		return nil, err
	}
	var output bytes.Buffer
	var tail child.Tail
	log := &child.Log{Line: func(line string) {
		if note, found := strings.CutPrefix(line, "note: "); found {
			progress.Note(w.ctx, "%s", note)
		} else {
			tail.Add(line)
		}
	}}
	command.Stderr = log
	if action.child("capture-output") != nil {
		command.Stdout = &output
	}
	// A step that is writing a file gets the chance to discard it.
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGTERM) }
	err = command.Run()
	log.Flush()
	if err != nil {
		return nil, shellFailure(action.textOf("exec"), err, tail)
	}
	if command.Stdout == nil {
		return nil, nil
	}
	return properties.Parse(output.String()), w.application.checkCaptured(output.String())
}

func (w *instance) commandOf(action *element, dir string) (*exec.Cmd, error) {
	files, err := shipped(w.ctx, action)
	if err != nil {
		return nil, err
	}
	for name, file := range files {
		if err := storage.Show(w.ctx, file, filepath.Join(dir, name)); err != nil {
			return nil, err
		}
	}
	name := action.textOf("exec")
	program := filepath.Join(dir, name)
	if files[filepath.Clean(name)] == "" {
		if program, _, err = w.binaries.FindCommand(name); err != nil {
			return nil, err
		}
	}
	command := child.Command(w.ctx, program)
	command.Dir, command.Env = dir, append(os.Environ(), w.application.Env...)
	command.Args = append(command.Args, argumentsOf(action)...)
	for _, variable := range action.all("env-var") {
		command.Env = append(command.Env, variable.text)
	}
	return command, nil
}

// shellFailure passes on Sunder's own verdict on a wrong call or input as just that.
func shellFailure(program string, err error, tail child.Tail) error {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 2 {
		if _, message, found := strings.Cut("\n"+strings.Join(tail, "\n"), "\nsunder: "); found {
			return fault.New("%s", message)
		}
	}
	return fmt.Errorf("%s ended with %w%s", program, err, tail)
}
