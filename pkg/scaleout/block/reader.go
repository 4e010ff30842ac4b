package block

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

var errShortRow = errors.New("a block ends inside a row; the work folder is damaged, or the stages are of another release")

// A Reader takes a table's rows apart as a Writer put them together. After an error it
// gives zeros and no more rows, and whatever made the Reader reports the error.
type Reader struct {
	rows    []byte
	at      int
	lastKey int64
	next    func() ([]byte, bool)
	fail    func(error)
}

// NewReader reads the blocks that next gives, and tells fail of an error.
func NewReader(next func() (rows []byte, more bool), fail func(error)) *Reader {
	return &Reader{next: next, fail: fail}
}

// Next moves to the next row, and reports whether there is one.
func (r *Reader) Next() bool { return r.at < len(r.rows) || r.nextBlock() }

func (r *Reader) nextBlock() bool {
	for r.next != nil {
		rows, more := r.next()
		if r.rows, r.at, r.lastKey = rows, 0, 0; !more {
			r.rows, r.next = nil, nil
		} else if len(rows) > 0 {
			return true
		}
	}
	return false
}

// Row is Next for a row that must be there.
func (r *Reader) Row() *Reader {
	if !r.Next() {
		r.cutShort()
	}
	return r
}

func (r *Reader) cutShort() {
	r.rows, r.at, r.next = nil, 0, nil
	r.fail(errShortRow)
}

// Int takes a number that is not negative.
func (r *Reader) Int() int64 {
	value, next := number(r.rows, r.at)
	if r.at = next; next < 0 {
		r.cutShort()
	}
	return int64(value)
}

// number decodes the number at a place, and returns the place after it, or -1 if it has no end.
func number(rows []byte, at int) (value uint64, next int) {
	if at+8 <= len(rows) {
		// Lengths vary at random, so up to 8 bytes are taken without a branch on the length.
		word := binary.LittleEndian.Uint64(rows[at:])
		if ends := ^word & 0x8080808080808080; ends != 0 {
			last := uint(bits.TrailingZeros64(ends)) - 7
			word = (word - finalBase<<last) & (ends ^ (ends - 1))
			word = word&0x007f007f007f007f | word&0x7f007f007f007f00>>1
			word = word&0x00003fff00003fff | word&0x3fff00003fff0000>>2
			return word&0x0fffffff | word&0x0fffffff00000000>>4, at + int(last/8) + 1
		}
	}
	for shift := uint(0); at < len(rows); at, shift = at+1, shift+7 {
		if rows[at] < 0x80 {
			return value | uint64(rows[at]-finalBase)<<(shift&63), at + 1
		}
		value |= uint64(rows[at]&0x7f) << (shift & 63)
	}
	return 0, -1
}

// Signed takes any number.
func (r *Reader) Signed() int64 {
	value := uint64(r.Int())
	return int64(value>>1) ^ -int64(value&1)
}

// Key takes what Writer.Key added.
func (r *Reader) Key() int64 {
	r.lastKey += r.Signed()
	return r.lastKey
}

// Text takes a text, which is valid until the next row.
func (r *Reader) Text() []byte {
	rest := r.rows[r.at:]
	end := bytes.IndexByte(rest, '\t')
	if end < 0 {
		r.cutShort()
		return nil
	}
	r.at += end + 1
	return stream.Unescape(rest[:end])
}

// ReadList takes what WriteList sent. An empty list is nil.
func ReadList[T int32 | int64](r *Reader) []T {
	length := r.Row().Int()
	if length == 0 {
		return nil
	}
	values := make([]T, length)
	for rest := values; len(rest) > 0; rest = rest[min(len(rest), listChunk):] {
		rows, at, value := r.Row().rows, r.at, int64(0)
		for i := range rest[:min(len(rest), listChunk)] {
			var step uint64
			if step, at = number(rows, at); at < 0 {
				r.cutShort()
				return values
			}
			value += int64(step>>1) ^ -int64(step&1)
			rest[i] = T(value)
		}
		r.at = at
	}
	return values
}

// ReadBlock reads the rows of one block.
func ReadBlock(rows []byte, fail func(error)) *Reader { return &Reader{rows: rows, fail: fail} }
