// Package pages allocates large arrays on huge pages where the system offers them.
// Reading a graph's arrays at random is bound by address translation, which huge
// pages make several times cheaper.
//
// It serves Sunder's own binaries and is not a stable API.
package pages

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, n).
func Make[T any](n int) []T {
	values := make([]T, n)
	var one T
	if size := n * int(unsafe.Sizeof(one)); size >= hugePage {
		preferHuge(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size))
	}
	return values
}

// Clone is slices.Clone.
func Clone[T any](values []T) []T {
	clone := Make[T](len(values))
	copy(clone, values)
	return clone
}
