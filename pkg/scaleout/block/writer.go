// Package block packs rows of numbers and texts into long lines, since Hadoop charges
// by the line. All data that passes between Sunder's jobs has this form.
//
// A job's output has a line for each block:
//
//	tag<TAB>range<TAB>order<TAB>rows
//
// The tag names a table and the job that wrote it, the range is the block's
// receiver, and the order sorts a table's blocks by sender. What a task reports to the
// driver stands at the end of its output, where the driver reads it without the rest.
//
// In the rows, a number has 7 bits in each byte from 0x80 up, lowest first, and ends
// with a byte from 0x20 to 0x7f. A text is escaped, and ends with a tab. So no row
// holds a line break. The format has the version of steps.State.
//
// It serves Sunder's own binaries and is not a stable API.
package block

import "github.com/sunder-graph/sunder/pkg/runner/stream"

const (
	finalBase   = 0x20
	finalValues = 0x80 - finalBase
	// listChunk is the most values of a list that one row holds.
	listChunk = 4096
)

// A Writer adds the fields of one row, as in table.Row(to).Key(vertex).Int(part).
type Writer struct {
	rows    []byte
	lastKey int64
}

// Int adds a number that is not negative.
func (w *Writer) Int(value int64) *Writer {
	w.rows = appendNumber(w.rows, uint64(value))
	return w
}

// Signed adds any number.
func (w *Writer) Signed(value int64) *Writer {
	w.rows = appendNumber(w.rows, zigzag(value))
	return w
}

// Key adds a number as its distance from the last Key, which is short if rows are sorted.
func (w *Writer) Key(key int64) *Writer {
	w.rows, w.lastKey = appendNumber(w.rows, zigzag(key-w.lastKey)), key
	return w
}

// Text adds any bytes.
func (w *Writer) Text(text []byte) *Writer {
	w.rows = append(stream.AppendEscaped(w.rows, text), '\t')
	return w
}

func appendNumber(rows []byte, value uint64) []byte {
	for ; value >= finalValues; value >>= 7 {
		rows = append(rows, byte(value)|0x80)
	}
	return append(rows, byte(value)+finalBase)
}

func zigzag(value int64) uint64 { return uint64(value<<1 ^ value>>63) }

// WriteList sends a list of any length, in which near values are cheapest.
func WriteList[T int32 | int64](t *Table, to int, values []T) {
	t.Row(to).Int(int64(len(values)))
	for ; len(values) > 0; values = values[min(len(values), listChunk):] {
		w := t.Row(to)
		rows, last := w.rows, int64(0)
		for _, value := range values[:min(len(values), listChunk)] {
			rows, last = appendNumber(rows, zigzag(int64(value)-last)), int64(value)
		}
		w.rows = rows
	}
}
