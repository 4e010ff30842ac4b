package sunder

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// A spool is a temporary copy of an input that could be read only once.
type spool struct{ path, name string }

// rereadable is path, or a spool of it if it is standard input or a pipe. The
// call must then end with removeSpools.
func (c *call) rereadable(path string) (string, error) {
	if !storage.IsStream(path) {
		return path, nil
	}
	stream, err := storage.Open(c.ctx, path)
	if err != nil {
		return "", err
	}
	defer stream.Close()
	file, err := os.CreateTemp("", "sunder-input-*"+filepath.Ext(path))
	if err != nil {
		return "", err
	}
	defer file.Close()
	if path == "-" {
		path = "standard input"
	}
	c.spools = append(c.spools, spool{file.Name(), path})
	c.watcher.rename(file.Name(), path)
	_, err = io.Copy(file, stream)
	return file.Name(), err
}

// removeSpools also makes the call's error name each input as the user did.
func (c *call) removeSpools(err *error) {
	for _, s := range c.spools {
		_ = os.Remove(s.path)
		if *err != nil && *err != context.Canceled { //nolint:errorlint // callers compare that one
			*err = renamedError{*err, s}
		}
	}
}

type renamedError struct {
	error
	spool
}

func (e renamedError) Error() string { return strings.ReplaceAll(e.error.Error(), e.path, e.name) }
func (e renamedError) Unwrap() error { return e.error }

// rename makes later notes say name for path.
func (w *watcher) rename(path, name string) {
	if tell := w.tell; tell != nil {
		w.tell = func(event Event) {
			event.Note = strings.ReplaceAll(event.Note, path, name)
			tell(event)
		}
	}
}
