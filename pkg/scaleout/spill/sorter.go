// Package spill sorts more rows of whole numbers than memory holds.
//
// It serves Sunder's own binaries and is not a stable API.
package spill

import (
	"iter"
	"math/bits"
	"slices"
)

// A Sorter collects rows of one width and returns them ordered by their leading
// key columns. Rows with equal keys keep the order in which they were added.
// The first error is kept for Close.
type Sorter struct {
	width, keys int
	capacity    int // values held before a spill
	rows, spare []int64
	runs        runFile
}

// NewSorter holds at most memory bytes, and spills the rest to a nameless file
// in dir, or in the temporary folder if dir is "".
func NewSorter(width, keys int, memory int64, dir string) *Sorter {
	const bytesPerValue = 16 // in rows and in spare
	return &Sorter{
		width: width, keys: keys,
		capacity: max(int(memory/bytesPerValue)/width, 1) * width,
		runs:     runFile{dir: dir, width: width, keys: keys},
	}
}

// Expect takes the memory for that many rows at once.
func (s *Sorter) Expect(rows int) { s.rows = make([]int64, 0, min(rows*s.width, s.capacity)) }

// Add copies one row in.
func (s *Sorter) Add(row ...int64) {
	if len(s.rows) == cap(s.rows) {
		s.makeRoom()
	}
	s.rows = append(s.rows, row...)
}

func (s *Sorter) makeRoom() {
	if len(s.rows) == s.capacity {
		s.sort()
		s.runs.add(slices.Chunk(s.rows, s.width))
		s.rows = s.rows[:0]
		return
	}
	s.spare = nil // so that old, new and spare are never held together
	s.rows = append(make([]int64, 0, min(max(4*len(s.rows), 1024*s.width), s.capacity)), s.rows...)
}

// Sorted yields the rows, each valid until the next. It may be used again, but
// Add may not.
func (s *Sorter) Sorted() iter.Seq[[]int64] {
	s.sort()
	if s.runs.empty() {
		s.spare = nil
		return slices.Chunk(s.rows, s.width)
	}
	s.runs.add(slices.Chunk(s.rows, s.width))
	s.rows, s.spare = nil, nil
	return s.runs.merged(s.runs.runs)
}

// Close frees the memory and the file, and returns the first error.
func (s *Sorter) Close() error {
	s.rows, s.spare = nil, nil
	return s.runs.close()
}

const digitBits = 11

// sort is a radix sort from the last key column's lowest digit upwards, over
// only those bits in which a column varies.
func (s *Sorter) sort() {
	if len(s.rows) == 0 {
		return
	}
	if cap(s.spare) < len(s.rows) {
		s.spare = make([]int64, 0, cap(s.rows))
	}
	for column := s.keys - 1; column >= 0; column-- {
		lowest, highest := s.rows[column], s.rows[column]
		for at := column; at < len(s.rows); at += s.width {
			lowest, highest = min(lowest, s.rows[at]), max(highest, s.rows[at])
		}
		for shift := 0; shift < bits.Len64(uint64(highest-lowest)); shift += digitBits {
			s.distribute(column, lowest, uint(shift))
		}
	}
}

func (s *Sorter) distribute(column int, lowest int64, shift uint) {
	const digits = 1 << digitBits
	from, to, width := s.rows, s.spare[:len(s.rows)], s.width
	var next [digits]int
	for at := column; at < len(from); at += width {
		next[uint64(from[at]-lowest)>>shift%digits] += width
	}
	start := 0
	for digit, size := range next {
		next[digit], start = start, start+size
	}
	for at := 0; at < len(from); at += width {
		digit := uint64(from[at+column]-lowest) >> shift % digits
		row := to[next[digit]:][:width]
		for i, value := range from[at:][:width] { //nolint:staticcheck // a row is too short for copy to pay
			row[i] = value
		}
		next[digit] += width
	}
	s.rows, s.spare = to, from
}
