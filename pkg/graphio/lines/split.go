package lines

import (
	"bytes"
	"errors"
	"fmt"
)

// Separators that are no single byte.
const (
	// Spaces stands for any run of spaces and tabs.
	Spaces = 0
	// DoubleColon stands for "::", as in MovieLens. Its fields are never quoted.
	DoubleColon = 2
)

// MaxFields is the most fields in a row of a table.
const MaxFields = 1 << 17

// Syntax says how a line falls into fields. A field that starts with a double
// quote runs to the closing one, and a doubled quote inside stands for itself.
type Syntax struct {
	Separator byte `json:"separator,omitempty"`
	// Trim drops the spaces around a field, as in "a, b".
	Trim bool `json:"trim,omitempty"`
	// Backslash means that, inside quotes, \" and \\ are escapes, as Spark writes them.
	Backslash bool `json:"backslash,omitempty"`
	// Tuples means that a line is in brackets, and its texts perhaps in single
	// quotes, as Python, Scala and Pig print them: ('a', 'b').
	Tuples bool `json:"tuples,omitempty"`
}

var (
	errManyFields = fmt.Errorf("the line has more fields than the limit of %d; pass --format adjacency if it lists neighbours", MaxFields)
	errOpenQuote  = errors.New("a quote opens and does not close; close it, and double any quote inside a quoted field")
	errAfterQuote = errors.New("text follows a closing quote; quote the whole field, and double any quote inside it")
)

// Separates reports whether c ends a field.
func (s Syntax) Separates(c byte) bool {
	if s.Separator == Spaces {
		return c == ' ' || c == '\t'
	}
	return c == s.Separator
}

// QuotesSpanLines reports whether a quoted field may hold a line break.
func (s Syntax) QuotesSpanLines() bool { return s.Separator != Spaces && s.Separator != DoubleColon }

// CutBrackets takes the brackets off a line such as "(1, 2),".
func CutBrackets(line []byte) (inside []byte, found bool) {
	text := bytes.TrimRight(bytes.TrimLeft(line, " \t"), " \t,;")
	if len(text) < 2 {
		return line, false
	}
	switch string([]byte{text[0], text[len(text)-1]}) {
	case "()", "[]", "{}":
		return text[1 : len(text)-1], true
	}
	return line, false
}

// RowEnd finds the line break that ends the first row of text, passing over any
// inside quotes. Unsure means that more text could change the answer.
func (s Syntax) RowEnd(text []byte) (end int, unsure bool) {
	quoting := s.QuotesSpanLines() && !IsRemark(text)
	fieldStart := true
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\n' || c == '\r':
			return i, unsure
		case c == '"' && fieldStart && quoting:
			window := text[:min(len(text), i+MaxQuoted)]
			if closing := s.closingQuote(window, i); closing < 0 {
				unsure = unsure || len(window) < i+MaxQuoted
			} else if _, ends := s.fieldEnd(text, closing+1); ends {
				i = closing
			}
			fieldStart = false
		default:
			fieldStart = c == s.Separator || fieldStart && s.Trim && c == ' '
		}
	}
	return len(text), true
}

// ClosesField supposes that text starts inside a quoted field, and finds the
// quote that would close it, or gives -1. Sure means that more text would change nothing.
func (s Syntax) ClosesField(text []byte) (closing int, sure bool) {
	closing = s.closingQuote(text, -1)
	if closing < 0 || closing == len(text)-1 {
		return closing, false
	}
	if c := text[closing+1]; c != ' ' && c != '\n' && c != '\r' && !s.Separates(c) {
		return -1, true
	}
	return closing, true
}

// closingQuote finds the quote that closes the one at text[open], or gives -1.
func (s Syntax) closingQuote(text []byte, open int) int {
	for i := open + 1; i < len(text); i++ {
		switch {
		case s.escapeAt(text, i):
			i++
		case text[i] == '"':
			return i
		}
	}
	return -1
}

// escapeAt reports whether text[i], inside quotes, only guards the next byte.
func (s Syntax) escapeAt(text []byte, i int) bool {
	if i+1 == len(text) {
		return false
	}
	if s.Backslash && text[i] == '\\' {
		return text[i+1] == '"' || text[i+1] == '\\'
	}
	return text[i] == '"' && text[i+1] == '"'
}

// fieldEnd passes the spaces after a closing quote, and reports whether the field ends there.
func (s Syntax) fieldEnd(text []byte, at int) (end int, ends bool) {
	for at < len(text) && text[at] == ' ' && s.Separator != Spaces {
		at++
	}
	return at, at == len(text) || s.Separates(text[at]) || text[at] == '\n' || text[at] == '\r'
}

// A Splitter cuts rows into fields, and allocates only while its buffers grow.
type Splitter struct {
	Syntax
	fields    [][]byte
	unescaped []byte
	rest      []byte // of the row, from its next field on
}

// Split returns the fields of a row without the empty ones at its end. They are
// valid until the next call.
func (s *Splitter) Split(row []byte) ([][]byte, error) {
	s.fields = s.fields[:0]
	for s.start(row); len(s.rest) > 0; {
		field, err := s.next()
		if err != nil {
			return nil, err
		}
		if len(s.fields) == MaxFields {
			return nil, errManyFields
		}
		s.fields = append(s.fields, field)
	}
	for len(s.fields) > 0 && len(s.fields[len(s.fields)-1]) == 0 {
		s.fields = s.fields[:len(s.fields)-1]
	}
	return s.fields, nil
}

func (s *Splitter) start(row []byte) {
	if s.Tuples {
		row, _ = CutBrackets(row)
	}
	s.unescaped, s.rest = s.unescaped[:0], row[s.skipPadding(row, 0):]
}

// next cuts a field off the rest of the row, which must not be empty.
func (s *Splitter) next() (field []byte, err error) {
	row, end := s.rest, 0
	switch {
	case s.Separator == DoubleColon:
		field, s.rest, _ = bytes.Cut(row, []byte("::"))
		return bytes.Trim(field, " \t"), nil
	case row[0] == '"':
		field, end, err = s.quoted(row, 0)
	default:
		field, end = s.bare(row, 0)
		if last := len(field) - 1; s.Tuples && last > 0 && field[0] == '\'' && field[last] == '\'' {
			field = field[1:last]
		}
	}
	s.rest = row[s.skipPadding(row, min(end+1, len(row))):]
	return field, err
}

func (s *Splitter) skipPadding(row []byte, at int) int {
	for at < len(row) && (s.Separator == Spaces && s.Separates(row[at]) || s.Trim && row[at] == ' ') {
		at++
	}
	return at
}

func (s *Splitter) bare(row []byte, start int) (field []byte, end int) {
	if end = start; s.Separator == Spaces {
		for end < len(row) && row[end] != ' ' && row[end] != '\t' {
			end++
		}
	} else if end += bytes.IndexByte(row[start:], s.Separator); end < start {
		end = len(row)
	}
	if s.Trim {
		return bytes.TrimRight(row[start:end], " \t"), end
	}
	return row[start:end], end
}

func (s *Splitter) quoted(row []byte, open int) (field []byte, end int, err error) {
	closing := s.closingQuote(row, open)
	if closing < 0 && s.Separator != Spaces {
		return nil, 0, errOpenQuote // the rest may be on the next line
	}
	end, ends := s.fieldEnd(row, closing+1)
	if closing < 0 || !ends {
		if s.Separator != Spaces && s.Separator != '\t' {
			return nil, 0, errAfterQuote
		}
		// Much that writes tabs or spaces never quotes: "Weird Al" Yankovic.
		field, end = s.bare(row, open)
		return field, end, nil
	}
	start := len(s.unescaped)
	for i := open + 1; i < closing; i++ {
		if s.escapeAt(row, i) {
			i++
		}
		s.unescaped = append(s.unescaped, row[i])
	}
	return s.unescaped[start:], end, nil
}
