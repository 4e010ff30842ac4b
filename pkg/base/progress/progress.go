// Package progress carries news of a run from the code that does the work to
// whoever watches it. The watcher travels in the context, so code that nobody
// watches needs no set-up.
//
// It serves Sunder's own binaries and is not a stable API.
package progress

import (
	"context"
	"fmt"
)

// A Watcher is told what a run is doing. Calls may come from any goroutine.
type Watcher interface {
	// Phase announces the work that starts now, such as "coarsening level 2".
	Phase(name string)
	// Percent says how much of the current phase is done.
	Percent(done int)
	// Note gives a fact that the user should still see when the run is over.
	Note(text string)
	// Figure adds a field to the summary. The value must encode as JSON.
	Figure(name string, value any)
}

type watcherKey struct{}

// Watched returns a context whose news goes to watcher, or nowhere if it is nil.
func Watched(ctx context.Context, watcher Watcher) context.Context {
	return context.WithValue(ctx, watcherKey{}, watcher)
}

// Phase announces the work that starts now.
func Phase(ctx context.Context, format string, args ...any) {
	if watcher, ok := ctx.Value(watcherKey{}).(Watcher); ok {
		watcher.Phase(fmt.Sprintf(format, args...))
	}
}

// Percent says how much of the current phase is done.
func Percent(ctx context.Context, done int) {
	if watcher, ok := ctx.Value(watcherKey{}).(Watcher); ok {
		watcher.Percent(done)
	}
}

// Note gives a fact that the user should still see when the run is over.
func Note(ctx context.Context, format string, args ...any) {
	if watcher, ok := ctx.Value(watcherKey{}).(Watcher); ok {
		watcher.Note(fmt.Sprintf(format, args...))
	}
}

// Figure adds a field to the summary, or replaces the one of that name.
func Figure(ctx context.Context, name string, value any) {
	if watcher, ok := ctx.Value(watcherKey{}).(Watcher); ok {
		watcher.Figure(name, value)
	}
}
