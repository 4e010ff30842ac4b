// Package fault marks the errors that a user mends by changing the call or the
// input. The command exits with status 2 on these, and with 1 on all others.
//
// It serves Sunder's own binaries and is not a stable API.
package fault

import (
	"errors"
	"fmt"
)

// ErrInput matches, under errors.Is, every error made by New and At.
var ErrInput = errors.New("wrong call or input")

// ErrClosedOutput says that the reader of a result has gone, as head does. The run
// is over, and there is nothing to resume or to report.
var ErrClosedOutput = errors.New("the reader of the output has gone")

type inputError struct{ error }

func (e inputError) Is(target error) bool { return target == ErrInput }
func (e inputError) Unwrap() error        { return e.error }

// New formats an error like fmt.Errorf. By convention the text says what was
// found and then, after a semicolon, what to do.
func New(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// At is New for a place in a file. Lines count from 1; 0 means the whole file.
func At(file string, line int64, format string, args ...any) error {
	if line == 0 {
		return New("%s: %w", file, fmt.Errorf(format, args...))
	}
	return New("%s:%d: %w", file, line, fmt.Errorf(format, args...))
}

// Quote renders a user's text for a message: escaped, and cut to one short line.
func Quote[T string | []byte](text T) string {
	const longest = 80
	if len(text) > longest {
		return fmt.Sprintf("%q...", text[:longest])
	}
	return fmt.Sprintf("%q", text)
}
