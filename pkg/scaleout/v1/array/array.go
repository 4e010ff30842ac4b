// Package array keeps a row of whole numbers for each vertex or part in a file,
// and reads it within a memory budget however long it is. Arrays are how the
// driver and its tasks share parts, clusters and weights without a shuffle.
//
// The format, version 1: the 8 bytes "SUNDARR1", the bytes a value and the
// number of columns as little-endian uint32, then the rows. A value is stored
// little-endian and plus one, so that -1 fits any width.
//
// It serves Sunder's own binaries and is not a stable API.
package array

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"
	"os"

	"github.com/sunder-graph/sunder/pkg/base/pages"
)

const (
	magic      = "SUNDARR1"
	headerSize = 16
	wordSize   = 8
)

// A Writer writes an array row by row. Errors are left to out's Flush.
type Writer struct {
	out   *bufio.Writer
	width int
	rows  int64
}

// NewWriter starts an array whose values lie between -1 and largest. With
// math.MaxInt64 it holds any 64 bits.
func NewWriter(out *bufio.Writer, columns int, largest int64) *Writer {
	width := max((bits.Len64(uint64(largest)+1)+7)/8, 1)
	header := binary.LittleEndian.AppendUint32([]byte(magic), uint32(width))
	out.Write(binary.LittleEndian.AppendUint32(header, uint32(columns)))
	return &Writer{out: out, width: width}
}

// Add writes one row, which must have a value for each column.
func (w *Writer) Add(row ...int64) {
	for _, value := range row {
		w.out.Write(binary.LittleEndian.AppendUint64(w.out.AvailableBuffer(), uint64(value+1))[:w.width])
	}
	w.rows++
}

// Rows is the number of rows so far.
func (w *Writer) Rows() int64 { return w.rows }

// A File is an array open for reading. The first error is kept for Err; after
// it every value reads as 0, so that a loop checks once, at its end.
type File struct {
	name           string
	source         io.ReaderAt
	width, columns int
	rows           int64
	err            error

	capacity     int64 // rows that the window may hold
	window       []byte
	first, limit int64 // the window holds rows [first, limit)
	directory    directory
}

// ScanWindow is enough memory for an array that is read in rising order.
const ScanWindow = 256 << 10

// A Source holds an array's bytes.
type Source interface {
	io.ReaderAt
	io.Seeker
}

// Open reads the array in a local file, holding about memory bytes of it at a
// time. The file stays open as long as the process, which suits a task.
func Open(path string, memory int64) *File {
	source, err := os.Open(path)
	if err != nil {
		return Failed(err)
	}
	return New(path, source, memory)
}

// Failed is an array without rows whose Err is err.
func Failed(err error) *File { return &File{columns: 1, err: err} }

// New is Open for a source that the caller opened and will close.
func New(name string, source Source, memory int64) *File {
	size, err := source.Seek(0, io.SeekEnd)
	if err != nil {
		return Failed(err)
	}
	var header [headerSize]byte
	if n, err := source.ReadAt(header[:], 0); n < headerSize {
		return Failed(fmt.Errorf("%s: reading the array's header: %w", name, err))
	}
	f := &File{name: name, source: source}
	f.width, f.columns = int(binary.LittleEndian.Uint32(header[8:])), int(binary.LittleEndian.Uint32(header[12:]))
	rowSize := int64(f.width) * int64(f.columns)
	if string(header[:8]) != magic || f.width > wordSize || rowSize == 0 || (size-headerSize)%rowSize != 0 {
		return Failed(fmt.Errorf("%s is damaged, or is not an array of version 1", name))
	}
	f.rows, f.capacity = (size-headerSize)/rowSize, max(memory/rowSize, 1)
	return f
}

// Rows is the number of rows.
func (f *File) Rows() int64 { return f.rows }

// Columns is the number of values in a row.
func (f *File) Columns() int { return f.columns }

// Err is the first failed read, or the first row asked for that does not exist.
func (f *File) Err() error { return f.err }

// At is one value. It reads ahead, so it is quick for rising rows; for rows in
// no order use Gather.
func (f *File) At(row int64, column int) int64 {
	if (row < f.first || row >= f.limit) && !f.load(row, f.rows) {
		return 0
	}
	return f.value(row, column)
}

// Row reads the first len(values) columns of a row, as At does.
func (f *File) Row(row int64, values []int64) []int64 {
	for column := range values {
		values[column] = f.At(row, column)
	}
	return values
}

// Column reads a whole column, of an array that is known to be short.
func (f *File) Column(column int) []int64 {
	values := make([]int64, f.rows)
	for row := range values {
		values[row] = f.At(int64(row), column)
	}
	return values
}

// value reads from the window, which has a word of padding.
func (f *File) value(row int64, column int) int64 {
	at := (int(row-f.first)*f.columns + column) * f.width
	unused := 8 * uint(wordSize-f.width)
	return int64(binary.LittleEndian.Uint64(f.window[at:])<<unused>>unused) - 1
}

// load moves the window to the rows from first, and short of limit. An array
// that fits is loaded whole, and so only once.
func (f *File) load(first, limit int64) bool {
	if f.err == nil && (first < 0 || first >= f.rows) {
		f.err = fmt.Errorf("%s has %d rows, and none numbered %d", f.name, f.rows, first)
	}
	if f.err != nil {
		return false
	}
	if f.rows <= f.capacity {
		first, limit = 0, f.rows
	}
	limit = min(limit, f.rows, first+f.capacity)
	if first == f.first && limit == f.limit {
		return true
	}
	rowSize := int64(f.width * f.columns)
	if f.window == nil {
		f.window = pages.Make[byte](int(min(f.rows, f.capacity)*rowSize + wordSize))
	}
	f.first, f.limit, f.directory.starts = first, limit, f.directory.starts[:0]
	wanted := f.window[:(limit-first)*rowSize]
	if n, err := f.source.ReadAt(wanted, headerSize+first*rowSize); n < len(wanted) {
		f.err, f.limit = fmt.Errorf("reading %s: %w", f.name, err), first
	}
	return f.err == nil
}
