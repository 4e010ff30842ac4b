package files

import (
	"bytes"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// Rows walks over text in memory. LF, CRLF and a lone CR end a line, as in Hadoop.
type Rows struct {
	// Text is what has not been read yet.
	Text []byte
	// Line is the number of the line on which the last row started.
	Line int64

	passed  int64 // the lines before Text
	quoting *lines.Syntax
	hasCR   bool
}

// NewRows walks over text, which follows that many lines. With quoting, a row
// runs on while a quote is open.
func NewRows(text []byte, passed int64, quoting *lines.Syntax) Rows {
	if bytes.IndexByte(text, '"') < 0 {
		quoting = nil
	}
	return Rows{Text: text, passed: passed, quoting: quoting, hasCR: bytes.IndexByte(text, '\r') >= 0}
}

// Next returns the next row without its line end, and whether there was one.
func (r *Rows) Next() ([]byte, bool) {
	if len(r.Text) == 0 {
		return nil, false
	}
	r.passed++
	r.Line = r.passed
	end := 0
	switch {
	case r.quoting != nil:
		end, _ = r.quoting.RowEnd(r.Text)
		r.passed += countLines(r.Text[:end])
	case r.hasCR:
		for end < len(r.Text) && r.Text[end] != '\n' && r.Text[end] != '\r' {
			end++
		}
	default:
		if end = bytes.IndexByte(r.Text, '\n'); end < 0 {
			end = len(r.Text)
		}
	}
	row := r.Text[:end]
	r.Text = r.Text[end+breakLength(r.Text[end:]):]
	return row, true
}

// Skip passes over that many whole lines, which the caller has read from Text itself.
func (r *Rows) Skip(length, count int) {
	r.Text, r.passed = r.Text[length:], r.passed+int64(count)
}

// Passed is the number of lines before Text.
func (r *Rows) Passed() int64 { return r.passed }

// breakLength is the length of the line end at the start of text.
func breakLength(text []byte) int {
	if bytes.HasPrefix(text, []byte("\r\n")) {
		return 2
	}
	return min(len(text), 1)
}

func countLines(text []byte) int64 {
	count := bytes.Count(text, []byte("\n"))
	if returns := bytes.Count(text, []byte("\r")); returns > 0 {
		count += returns - bytes.Count(text, []byte("\r\n"))
	}
	return int64(count)
}

// HeadLines is Head without the line that it may cut in two, unless that is its only one.
func (s *Stream) HeadLines() []byte {
	if end := bytes.LastIndexAny(s.Head, "\r\n"); end >= 0 && !s.Whole {
		return s.Head[:end+1]
	}
	return s.Head
}
