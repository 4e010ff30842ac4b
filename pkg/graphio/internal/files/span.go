package files

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A Span is a piece of a file that another process can read. Each format rounds
// Start and End up to its next border, so adjacent spans share no row and miss none.
type Span struct {
	// Path does not depend on the working directory, and Name is the user's spelling.
	Path     string `json:"path"`
	Name     string `json:"name"`
	FileSize int64  `json:"file_size"`
	// Start and End count bytes. An End of 0 is the end of the file.
	Start int64 `json:"start,omitempty"`
	End   int64 `json:"end,omitempty"`
	// Bytes is about how much of the file the span covers.
	Bytes int64 `json:"bytes"`
}

// Borders say where a file may be cut: at the offsets in At, and anywhere from
// From on if Anywhere is set. The zero value keeps it whole.
type Borders struct {
	Anywhere bool
	From     int64
	At       []int64
}

// Spans cuts a file into pieces of about size bytes.
func (f File) Spans(borders Borders, size int64) ([]Span, error) {
	path, err := storage.Abs(f.Path)
	if err != nil {
		return nil, err
	}
	var spans []Span
	rest := Span{Path: path, Name: f.Name(), FileSize: f.Size, Bytes: f.Size}
	cut := func(at int64) {
		piece := rest
		piece.End, piece.Bytes = at, at-rest.Start
		spans, rest.Start, rest.Bytes = append(spans, piece), at, max(f.Size-at, 0)
	}
	size = max(size, 1)
	for _, at := range borders.At {
		if at-rest.Start >= size {
			cut(at)
		}
	}
	for at := max(size, borders.From); borders.Anywhere && f.Size-at > size/8; at += size {
		cut(at)
	}
	return append(spans, rest), nil
}

// IsPart reports whether the span is less than its file.
func (s Span) IsPart() bool { return s.Start > 0 || s.End > 0 }

// Holds reports whether what starts at offset belongs to the span.
func (s Span) Holds(offset int64) bool { return offset >= s.Start && (s.End == 0 || offset < s.End) }

// OpenSpan opens a file of which only a span will be read.
func OpenSpan(ctx context.Context, span Span) (*Stream, error) {
	info, err := storage.Stat(ctx, span.Path)
	if err != nil {
		return nil, Explain(span.Name, err)
	}
	if info.Size() != span.FileSize {
		return nil, fault.At(span.Name, 0, "the file had %d bytes when the run started, and now has %d; run again once nothing writes to it", span.FileSize, info.Size())
	}
	stream, err := Open(ctx, File{Path: span.Path, Size: span.FileSize, Alias: span.Name})
	if err == nil {
		stream.Span = span
	}
	return stream, err
}

// IsRaw reports whether offsets in the content are offsets in a file that can be opened again.
func (s *Stream) IsRaw() bool {
	return !s.Piped && s.Compression == "" && (s.Encoding == "" || s.Encoding == WithMark)
}

// TextBorders lets text be cut anywhere below its first top lines.
func (s *Stream) TextBorders(top int64) Borders {
	rows := NewRows(s.Head, 0, nil)
	for ok := true; ok && rows.Passed() < top; {
		_, ok = rows.Next()
	}
	return Borders{Anywhere: s.IsRaw(), From: s.markLength() + int64(len(s.Head)-len(rows.Text))}
}

func (s *Stream) markLength() int64 {
	if s.Encoding == WithMark {
		return int64(len(lines.ByteOrderMark))
	}
	return 0
}

// From reads the file from an offset on. The stream must be raw.
func (s *Stream) From(offset int64) *io.SectionReader {
	return io.NewSectionReader(watchedAt{s, s.raw}, offset, max(s.Size-offset, 0))
}

// narrow makes Read give only the rows of the stream's span.
func (s *Stream) narrow(quoting *lines.Syntax) (err error) {
	start, end := s.markLength(), s.Size
	if s.Span.Start > 0 {
		start, err = s.rowStart(s.Span.Start, quoting)
	}
	if s.Span.End > 0 && err == nil {
		end, err = s.rowStart(s.Span.End, quoting)
	}
	s.unread, s.Whole, s.rest = nil, false, io.LimitReader(s.From(start), end-start)
	s.RowsBefore = func() (int64, error) { return s.linesBefore(start) }
	return err
}

// rowStart finds the first line that starts at or after offset and cannot be the
// continuation of a quoted field. It looks only ahead, so the spans on both sides
// of a border agree on it.
func (s *Stream) rowStart(offset int64, quoting *lines.Syntax) (int64, error) {
	for {
		start, err := s.lineStart(offset)
		if err != nil || start == s.Size || quoting == nil || !quoting.QuotesSpanLines() {
			return start, err
		}
		closing, err := s.closingQuote(start, quoting)
		if err != nil || closing < 0 {
			return start, err
		}
		offset = start + int64(closing) + 1
	}
}

// closingQuote is quoting.ClosesField for the text at start. It reads no further than it must.
func (s *Stream) closingQuote(start int64, quoting *lines.Syntax) (int, error) {
	most := min(s.Size-start, lines.MaxQuoted+2)
	for size := min(most, 512); ; size = min(most, 16*size) {
		ahead := make([]byte, size)
		if _, err := io.ReadFull(s.From(start), ahead); err != nil {
			return 0, err
		}
		if closing, sure := quoting.ClosesField(ahead); sure || size == most {
			return closing, nil
		}
	}
}

// lineStart finds the first line that starts at or after offset, which is above 0.
func (s *Stream) lineStart(offset int64) (int64, error) {
	in := bufio.NewReader(s.From(offset - 1))
	for last, at := byte(0), offset-1; ; at++ {
		c, err := in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return s.Size, nil
		case err != nil || last == '\n' || last == '\r' && c != '\n':
			return at, err
		}
		last = c
	}
}

func (s *Stream) linesBefore(offset int64) (count int64, err error) {
	in, buffer := io.LimitReader(s.From(0), offset), make([]byte, blockSize)
	for afterReturn := false; ; {
		n, err := io.ReadFull(in, buffer)
		if count += countLines(buffer[:n]); afterReturn && n > 0 && buffer[0] == '\n' {
			count--
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return count, nil
		} else if err != nil {
			return 0, err
		}
		afterReturn = buffer[n-1] == '\r'
	}
}

// Describe is the text of Locate's error, for a problem that does not end the
// reading. Far into a file it spares the count of all the rows before the span.
func (s *Stream) Describe(problem error, line int64) string {
	const near = 64 << 20
	if s.Span.Start <= near || s.RowsBefore == nil {
		return s.Locate(problem, line).Error()
	}
	return fmt.Sprintf("%s, row %d after byte %d: %v", s.Name(), line, s.Span.Start, problem)
}
