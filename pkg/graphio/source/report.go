package source

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A reading gives at most this many notes.
const maxNotes = 10

// A Report is what reading some splits came to.
type Report struct {
	// Records counts edges and declared vertices, and Skipped the bad lines under SkipBadLines.
	Records int64 `json:"records"`
	Skipped int64 `json:"skipped,omitempty"`
	// FirstSkipped says where the first bad line is, and what is wrong with it.
	FirstSkipped string   `json:"first_skipped,omitempty"`
	Notes        []string `json:"notes,omitempty"`
}

// Add takes in the report on a later split.
func (r *Report) Add(later Report) {
	r.Records, r.Skipped, r.FirstSkipped = r.Records+later.Records, r.Skipped+later.Skipped, cmp.Or(r.FirstSkipped, later.FirstSkipped)
	for _, note := range later.Notes {
		if len(r.Notes) < maxNotes && !slices.Contains(r.Notes, note) {
			r.Notes = append(r.Notes, note)
		}
	}
}

// Conclude gives the notes on the whole input of that name, and refuses one without records.
func (r Report) Conclude(ctx context.Context, name string) error {
	for _, note := range r.Notes {
		progress.Note(ctx, "%s", note)
	}
	switch {
	case r.Records == 0 && r.Skipped > 0:
		return fault.New("every line is bad, the first at %s", r.FirstSkipped)
	case r.Records == 0:
		return fault.At(name, 0, "the input holds no edges; give a graph with at least one, or name its format with --format")
	case r.Skipped > 0:
		progress.Note(ctx, "skipped bad lines (%d), the first at %s", r.Skipped, r.FirstSkipped)
	}
	return nil
}

// reject ends the reading at a bad line or, if the user asked for that, counts it.
func (s *Source) reject(stream *files.Stream, line int64, problem error) error {
	if !s.options.SkipBadLines {
		return stream.Locate(problem, line)
	}
	if s.skipped++; s.first == "" {
		s.first = stream.Describe(problem, line)
	}
	return nil
}

// miscount ends the reading at a header whose counts the body contradicts. Who
// skips bad lines gets a note.
func (s *Source) miscount(stream *files.Stream, line int64, format string, args ...any) error {
	if s.options.SkipBadLines {
		s.note("%v", fault.At(stream.Name(), line, format, args...))
		return nil
	}
	return fault.At(stream.Name(), line, format+"; check that the file is whole and mend the header, or pass --skip-bad-lines", args...)
}

// fact adds to what was detected, once.
func (s *Source) fact(facts ...string) {
	for _, fact := range facts {
		if fact != "" && !slices.Contains(s.facts, fact) {
			s.facts = append(s.facts, fact)
		}
	}
}

// note tells the user something once, however many files or passes give cause.
func (s *Source) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); len(s.notes) < maxNotes && !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
		progress.Note(s.ctx, "%s", text)
	}
}

// recoded records that some text was not UTF-8.
func (s *Source) recoded() {
	if !slices.Contains(s.facts, "Windows-1252") {
		s.fact("Windows-1252")
		s.note(lines.RecodedNote)
	}
}
