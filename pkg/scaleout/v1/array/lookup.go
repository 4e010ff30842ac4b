package array

import (
	"math"
	"math/bits"
	"slices"
)

// Gather returns one column's value for each of rows, which may be in any
// order, reusing values. It passes over rows once for each window they touch.
func (f *File) Gather(values, rows []int64, column int) []int64 {
	values = resize(values, len(rows))
	if len(rows) == 0 {
		return values
	}
	last := slices.Max(rows)
	for next := slices.Min(rows); next != math.MaxInt64; {
		if !f.load(next, last+1) {
			clear(values)
			break
		}
		next = math.MaxInt64
		for i, row := range rows {
			if row >= f.limit {
				next = min(next, row)
			} else if row >= f.first {
				values[i] = f.value(row, column)
			}
		}
	}
	return values
}

// Find returns the row of each of keys, or -1 if it has none, reusing rows. The
// array's first column must rise strictly and not be negative.
func (f *File) Find(rows, keys []int64) []int64 {
	rows = resize(rows, len(keys))
	for i := range rows {
		rows[i] = -1
	}
	for next := int64(0); next < f.rows && len(keys) > 0 && f.load(next, f.rows); next = f.limit {
		lowest, highest := f.value(f.first, 0), f.value(f.limit-1, 0)
		gapless := highest-lowest == f.limit-1-f.first
		if !gapless && len(f.directory.starts) == 0 {
			f.index(lowest, highest)
		}
		for i, key := range keys {
			switch {
			case key < lowest || key > highest:
			case gapless:
				rows[i] = f.first + key - lowest
			default:
				rows[i] = f.search(key, lowest)
			}
		}
	}
	return rows
}

// A directory narrows a search of the window to a few rows: starts[s] is the
// first row whose (key - lowest) >> shift is s or more.
type directory struct {
	starts []int64
	shift  int
}

const rowsPerSlot = 16

func (f *File) index(lowest, highest int64) {
	d := &f.directory
	d.shift = max(bits.Len64(uint64(highest-lowest))-bits.Len64(uint64(f.limit-f.first)/rowsPerSlot), 0)
	for row := f.first; row < f.limit; row++ {
		for slot := (f.value(row, 0) - lowest) >> d.shift; int64(len(d.starts)) <= slot; {
			d.starts = append(d.starts, row)
		}
	}
	d.starts = append(d.starts, f.limit)
}

func (f *File) search(key, lowest int64) int64 {
	slot := (key - lowest) >> f.directory.shift
	for lo, hi := f.directory.starts[slot], f.directory.starts[slot+1]; lo < hi; {
		middle := (lo + hi) / 2
		switch value := f.value(middle, 0); {
		case value < key:
			lo = middle + 1
		case value > key:
			hi = middle
		default:
			return middle
		}
	}
	return -1
}

func resize(values []int64, length int) []int64 {
	if cap(values) < length {
		return make([]int64, length)
	}
	return values[:length]
}
