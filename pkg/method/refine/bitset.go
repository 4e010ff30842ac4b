package refine

import (
	"iter"
	"math/bits"
)

// A bitset is a set of vertices. Threads may change it at once if each keeps to
// whole words of 64 vertices.
type bitset []uint64

func newBitset(n int) bitset { return make(bitset, (n+63)/64) }

func (b bitset) add(v int32)      { b[v>>6] |= 1 << (v & 63) }
func (b bitset) remove(v int32)   { b[v>>6] &^= 1 << (v & 63) }
func (b bitset) has(v int32) bool { return b[v>>6]>>(v&63)&1 != 0 }

// bit is 1 for a member and else 0, for loops without a branch.
func (b bitset) bit(v int32) int64 { return int64(b[v>>6] >> (v & 63) & 1) }

// within yields the members in [lo, hi), a range of whole words or the set's tail.
func (b bitset) within(lo, hi int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for at := lo; at < hi; at += 64 {
			for word := b[at>>6]; word != 0; word &= word - 1 {
				if !yield(int32(at + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
