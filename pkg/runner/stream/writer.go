package stream

import (
	"io"
	"strconv"
)

const (
	flushAt   = 64 << 10
	keyDigits = 12
)

// A Writer puts lines together from left to right, as in
// out.Key(v).Tab().Int(part).End(). The first error is kept for Flush.
type Writer struct {
	out    io.Writer
	buffer []byte
	err    error
}

// NewWriter writes lines to out.
func NewWriter(out io.Writer) *Writer {
	return &Writer{out: out, buffer: make([]byte, 0, 2*flushAt)}
}

// Int adds a whole number.
func (w *Writer) Int(value int64) *Writer {
	w.buffer = strconv.AppendInt(w.buffer, value, 10)
	return w
}

// Key adds a number from 0 to 10^12 - 1 with leading zeros, so that the
// shuffle's byte order is numeric order.
func (w *Writer) Key(value int64) *Writer {
	var digits [keyDigits]byte
	for i := keyDigits - 1; i >= 0; i-- {
		digits[i], value = '0'+byte(value%10), value/10
	}
	w.buffer = append(w.buffer, digits[:]...)
	return w
}

// Bytes adds text that holds no line end.
func (w *Writer) Bytes(text []byte) *Writer {
	w.buffer = append(w.buffer, text...)
	return w
}

// Escaped adds any text as one field, which Unescape restores.
func (w *Writer) Escaped(text []byte) *Writer {
	w.buffer = AppendEscaped(w.buffer, text)
	return w
}

// Mark adds one byte.
func (w *Writer) Mark(mark byte) *Writer {
	w.buffer = append(w.buffer, mark)
	return w
}

// Tab ends a field.
func (w *Writer) Tab() *Writer { return w.Mark('\t') }

// Space parts two values of one field.
func (w *Writer) Space() *Writer { return w.Mark(' ') }

// End ends the line.
func (w *Writer) End() {
	w.buffer = append(w.buffer, '\n')
	if len(w.buffer) >= flushAt {
		_ = w.Flush() // kept in w.err
	}
}

// Flush writes what is buffered, and returns the first error so far.
func (w *Writer) Flush() error {
	if w.err == nil && len(w.buffer) > 0 {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return w.err
}

// Err is the first error so far, for a caller that would rather stop early.
func (w *Writer) Err() error { return w.err }
