package workflow

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// Of a failed shell action Oozie knows only that it failed, and a sub-workflow passes no
// message to its caller. So the first reason goes into a file, from where the main
// workflow takes it for its kill node.
const (
	reasonFile = "sunder-failure.txt"
	reasonKey  = "reason"
	// mostReason is in characters, and fits the captured output even if each needs an escape.
	mostReason = 1000
)

// KeepReason leaves the reason for a failure in a run's folder.
func KeepReason(ctx context.Context, dir, reason string) error {
	if err := storage.MkdirAll(ctx, dir); err != nil {
		return err
	}
	return storage.WriteFile(ctx, storage.Join(dir, reasonFile), []byte(reason))
}

func forgetReason(ctx context.Context, dir string) error {
	return storage.RemoveAll(ctx, storage.Join(dir, reasonFile))
}

// A Failure is what Oozie knows of a failed action.
type Failure struct {
	Action string
	// Message is URL-encoded, since Oozie puts it into the XML as it is.
	Message string
	// ID is that of the action's YARN application, job or sub-workflow.
	ID string
}

func (f Failure) String() string {
	text := f.Action + " failed"
	if message, _ := url.QueryUnescape(f.Message); message != "" {
		text += ": " + message
	}
	if f.ID != "" {
		text += "; see the logs of " + f.ID
	}
	return text
}

// Explain returns the run's first reason as Oozie captures it, which is the failure itself
// if none has been kept. The last call lets go of it, so that a rerun finds its own.
func Explain(ctx context.Context, dir string, failure Failure, last bool) (string, error) {
	kept, err := storage.ReadFile(ctx, storage.Join(dir, reasonFile))
	reason := string(kept)
	switch {
	case errors.Is(err, fs.ErrNotExist) && last:
		reason, err = failure.String(), nil
	case errors.Is(err, fs.ErrNotExist):
		reason = failure.String()
		err = KeepReason(ctx, dir, reason)
	case err == nil && last:
		err = forgetReason(ctx, dir)
	}
	return Captured(map[string]string{reasonKey: fmt.Sprintf("%.*s", mostReason, reason)}), err
}
