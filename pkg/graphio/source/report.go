package source

import (
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// reject ends the reading at a bad line or, if the user asked for that, counts it.
func (s *Source) reject(stream *files.Stream, line int64, problem error) error {
	if !s.options.SkipBadLines {
		return fault.At(stream.Name(), line, "%w", problem)
	}
	if s.skipped++; s.first == nil {
		s.first = fault.At(stream.Name(), line, "%w", problem)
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
	const most = 10
	if text := fmt.Sprintf(format, args...); len(s.notes) < most && !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
		progress.Note(s.ctx, "%s", text)
	}
}

// recoded records that some text was not UTF-8.
func (s *Source) recoded() {
	if !slices.Contains(s.facts, "Windows-1252") {
		s.fact("Windows-1252")
		s.note("some text is not UTF-8, and was read as Windows-1252; if it is in another code page, convert it first with iconv")
	}
}
