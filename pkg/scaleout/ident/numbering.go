package ident

import (
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/pages"
)

// A Numbering numbers values 0, 1, 2... in the order that it first meets them.
type Numbering struct {
	// Values holds the values met so far, by number.
	Values []int64
	slots  []slot // a hash table, at most two thirds full
	shift  uint
	warmth uint32 // keeps the loads of prefetch from being optimised away
}

// A slot holds a whole value, so that a lookup costs one cache miss. It takes 12 bytes.
type slot struct {
	low, high uint32
	number    int32 // plus 1, and 0 if the slot is empty
}

// Of is the number of value.
func (n *Numbering) Of(value int64) int32 {
	if 3*len(n.Values) >= 2*len(n.slots) {
		n.Reserve(2 * len(n.Values))
	}
	s := n.slot(value)
	if s.number == 0 {
		n.Values = append(n.Values, value)
		*s = slot{uint32(value), uint32(value >> 32), int32(len(n.Values))}
	}
	return s.number - 1
}

// Find is the number of a value that has been met, or else -1.
func (n *Numbering) Find(value int64) int32 {
	if n.slots == nil {
		return -1
	}
	return n.slot(value).number - 1
}

// batch is how many cache misses are left to overlap.
const batch = 128

// OfAll sets numbers to Of each value, several times faster than single calls.
func (n *Numbering) OfAll(numbers []int32, values []int64) {
	for i, value := range values {
		if i%batch == 0 {
			n.prefetch(values[i:min(i+batch, len(values))])
		}
		numbers[i] = n.Of(value)
	}
}

// FindAll is OfAll for Find.
func (n *Numbering) FindAll(numbers []int32, values []int64) {
	for i, value := range values {
		if i%batch == 0 {
			n.prefetch(values[i:min(i+batch, len(values))])
		}
		numbers[i] = n.Find(value)
	}
}

func (n *Numbering) prefetch(values []int64) {
	var sum uint32
	for i := 0; i < len(values) && n.slots != nil; i++ {
		sum += n.slots[n.home(values[i])].low
	}
	n.warmth = sum
}

// Reserve makes room for that many values in all.
func (n *Numbering) Reserve(count int) {
	width := bits.Len(uint(max(count, len(n.Values)+1, 512) * 3 / 2))
	n.slots, n.shift = pages.Make[slot](1<<width), uint(64-width)
	for number, value := range n.Values {
		if number%batch == 0 {
			n.prefetch(n.Values[number:min(number+batch, len(n.Values))])
		}
		*n.slot(value) = slot{uint32(value), uint32(value >> 32), int32(number) + 1}
	}
}

func (n *Numbering) home(value int64) uint64 {
	return uint64(value) * 0x9e3779b97f4a7c15 >> (n.shift & 63)
}

func (n *Numbering) slot(value int64) *slot {
	for at := n.home(value); ; at = (at + 1) & uint64(len(n.slots)-1) {
		if s := &n.slots[at]; s.number == 0 || int64(s.high)<<32|int64(s.low) == value {
			return s
		}
	}
}

// Reset forgets all values, and keeps the memory.
func (n *Numbering) Reset() {
	n.Values = n.Values[:0]
	clear(n.slots)
}

// Gather appends values[i] for each i of indices. A loop that only fetches lets its cache misses overlap.
func Gather[T any](to, values []T, indices []int32) []T {
	to = slices.Grow(to, len(indices))
	for _, i := range indices {
		to = append(to, values[i])
	}
	return to
}
