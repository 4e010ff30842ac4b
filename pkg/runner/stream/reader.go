package stream

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// A Reader takes lines apart from left to right. The first malformed value ends
// the input and is kept for Err, so a loop over lines checks once, at its end.
type Reader struct {
	// Longest, if above 0, is the most bytes that are kept of a line; see Overlong.
	Longest int

	in         *bufio.Reader
	line, rest []byte
	long       []byte // holds a line that outgrew the buffer
	err        error
}

// NewReader reads lines of any length from in.
func NewReader(in io.Reader) *Reader {
	return &Reader{in: bufio.NewReaderSize(in, 64<<10)}
}

// Next moves to the next line that is not empty, and reports whether there is one.
func (r *Reader) Next() bool {
	for r.err == nil {
		line, err := r.in.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			r.long = append(r.long[:0], line...)
			for errors.Is(err, bufio.ErrBufferFull) {
				line, err = r.in.ReadSlice('\n')
				if r.Longest == 0 || len(r.long) <= r.Longest {
					r.long = append(r.long, line...)
				}
			}
			line = r.long
		}
		for len(line) > 0 && (line[len(line)-1] == '\n' || line[len(line)-1] == '\r') {
			line = line[:len(line)-1]
		}
		r.line, r.rest = line, line
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			r.err = err
		case len(r.line) > 0:
			return true
		case err != nil:
			return false
		}
	}
	return false
}

// Line is the whole current line. Like every slice from a Reader, it is valid
// until the next call of Next.
func (r *Reader) Line() []byte { return r.line }

// Overlong reports whether the current line exceeds Longest, and so may lack its end.
func (r *Reader) Overlong() bool { return r.Longest > 0 && len(r.line) > r.Longest }

// More reports whether anything is left of the line.
func (r *Reader) More() bool { return len(r.rest) > 0 && r.err == nil }

// Rest takes what is left of the line.
func (r *Reader) Rest() []byte {
	rest := r.rest
	r.rest = nil
	return rest
}

// Field takes the text up to the next tab, and the tab.
func (r *Reader) Field() []byte {
	field, rest, _ := bytes.Cut(r.rest, []byte{'\t'})
	r.rest = rest
	return field
}

// Int takes a whole number and the tab or space after it. Any other mark after
// the number is left for Skip.
func (r *Reader) Int() int64 {
	rest := r.rest
	negative := len(rest) > 0 && rest[0] == '-'
	if negative {
		rest = rest[1:]
	}
	var value uint64
	digits := 0
	for ; digits < len(rest) && rest[digits]-'0' <= 9; digits++ {
		value = value*10 + uint64(rest[digits]-'0')
	}
	if digits == 0 || digits > 19 || value > math.MaxInt64 {
		r.Fail("a whole number")
		return 0
	}
	if digits < len(rest) && (rest[digits] == '\t' || rest[digits] == ' ') {
		digits++
	}
	r.rest = rest[digits:]
	if negative {
		return -int64(value)
	}
	return int64(value)
}

// Below takes a whole number that must lie in [0, limit). It gives 0 for any
// other, so the result can index an array before Err is checked.
func (r *Reader) Below(limit int64) int64 {
	value := r.Int()
	if value < 0 || value >= limit {
		r.Fail(fmt.Sprintf("a number from 0 to %d", limit-1))
		return 0
	}
	return value
}

// Natural takes a whole number that must not be negative.
func (r *Reader) Natural() int64 { return r.Below(math.MaxInt64) }

// Skip takes mark if it comes next, and reports whether it did.
func (r *Reader) Skip(mark byte) bool {
	if len(r.rest) == 0 || r.rest[0] != mark {
		return false
	}
	r.rest = r.rest[1:]
	return true
}

// Fail ends the input, because the current line lacks what was expected.
func (r *Reader) Fail(expected string) {
	if r.err == nil {
		r.err = fmt.Errorf("malformed line %s: expected %s at byte %d", fault.Quote(r.line), expected, len(r.line)-len(r.rest)+1)
	}
	r.rest = nil
}

// Err is the first error of reading or parsing.
func (r *Reader) Err() error { return r.err }
