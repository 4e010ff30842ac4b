package spill

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
)

const (
	fanIn      = 128 // runs merged at once
	bufferSize = 16 << 10
)

// A runFile holds sorted runs one after another, as varints.
type runFile struct {
	dir         string
	width, keys int
	file        *os.File
	size        int64
	runs        []run // oldest first
	err         error
}

type run struct {
	offset, size int64
	merges       int // how often its rows have been merged
}

func (f *runFile) empty() bool { return len(f.runs) == 0 && f.err == nil }

// add appends a run. Whenever the newest fanIn runs are of one generation they
// become one of the next, which keeps the final merge narrow.
func (f *runFile) add(rows iter.Seq[[]int64]) {
	f.runs = append(f.runs, f.write(rows, 0))
	for at := len(f.runs) - fanIn; at >= 0 && f.runs[at].merges == f.runs[at+fanIn-1].merges; at = len(f.runs) - fanIn {
		f.runs = append(f.runs[:at], f.write(f.merged(f.runs[at:]), f.runs[at].merges+1))
	}
}

func (f *runFile) write(rows iter.Seq[[]int64], merges int) run {
	if f.file == nil && f.err == nil {
		if f.file, f.err = os.CreateTemp(f.dir, "sunder-spill-"); f.err == nil {
			f.err = os.Remove(f.file.Name()) // so that no kill leaves it behind
		}
	}
	if f.err != nil {
		return run{}
	}
	start, out := f.size, bufio.NewWriterSize(f.file, 16*bufferSize)
	for row := range rows {
		encoded := out.AvailableBuffer()
		for _, value := range row {
			encoded = binary.AppendVarint(encoded, value)
		}
		out.Write(encoded)
		f.size += int64(len(encoded))
	}
	f.err = cmp.Or(f.err, out.Flush())
	return run{start, f.size - start, merges}
}

// A cursor stands at the next row of one run.
type cursor struct {
	in  *bufio.Reader
	row []int64
	age int
}

func (f *runFile) advance(c *cursor) bool {
	encoded, err := c.in.Peek(f.width * binary.MaxVarintLen64)
	if err != nil && !errors.Is(err, io.EOF) {
		f.err = cmp.Or(f.err, err)
	}
	if len(encoded) == 0 || f.err != nil {
		return false
	}
	used := 0
	for i := range c.row {
		value, size := binary.Varint(encoded[used:])
		c.row[i], used = value, used+max(size, 0)
	}
	_, _ = c.in.Discard(used) // all of it is buffered
	return true
}

// merged yields the rows of runs in order, through a binary heap of cursors.
func (f *runFile) merged(runs []run) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		if f.err != nil {
			return
		}
		var heap []*cursor
		for age, r := range runs {
			size := max(bufferSize, f.width*binary.MaxVarintLen64)
			c := &cursor{bufio.NewReaderSize(io.NewSectionReader(f.file, r.offset, r.size), size), make([]int64, f.width), age}
			if f.advance(c) {
				heap = append(heap, c)
			}
		}
		slices.SortFunc(heap, f.compare)
		for len(heap) > 0 && yield(heap[0].row) {
			if !f.advance(heap[0]) {
				heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
			}
			f.siftDown(heap)
		}
	}
}

func (f *runFile) compare(a, b *cursor) int {
	if order := slices.Compare(a.row[:f.keys], b.row[:f.keys]); order != 0 {
		return order
	}
	return a.age - b.age
}

func (f *runFile) siftDown(heap []*cursor) {
	for parent, child := 0, 1; child < len(heap); parent, child = child, 2*child+1 {
		if child+1 < len(heap) && f.compare(heap[child+1], heap[child]) < 0 {
			child++
		}
		if f.compare(heap[parent], heap[child]) < 0 {
			return
		}
		heap[parent], heap[child] = heap[child], heap[parent]
	}
}

func (f *runFile) close() error {
	if f.file != nil {
		f.err, f.file = cmp.Or(f.err, f.file.Close()), nil
	}
	if f.err != nil {
		return fmt.Errorf("sorting on disk: %w", f.err)
	}
	return nil
}
