// Package pages allocates large arrays on huge pages where the system offers them.
// Reading a graph's arrays at random is bound by address translation, which huge
// pages make several times cheaper. It also keeps the peak of such arrays low.
//
// It serves Sunder's own binaries and is not a stable API.
package pages

import (
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"unsafe"
)

const hugePage = 2 << 20

// Make is make([]T, n).
func Make[T any](n int) []T { return allocate(n, func(int) []T { return make([]T, n) }) }

// Dirty is Make for a caller that writes each value before it reads it. T must hold no pointer.
// Make has one thread clear all of a block that is used again, and take all its page faults.
func Dirty[T any](n int) []T {
	return allocate(n, func(size int) []T {
		var block strings.Builder // the standard library's only way to memory that is not cleared
		block.Grow(size)
		block.WriteByte(0)
		return unsafe.Slice((*T)(unsafe.Pointer(unsafe.StringData(block.String()))), n)
	})
}

// allocate makes a small array itself.
func allocate[T any](n int, large func(size int) []T) []T {
	var one T
	size := n * int(unsafe.Sizeof(one))
	if size < hugePage {
		return make([]T, n)
	}
	if frugal.Load() {
		makeRoom(uint64(size))
	}
	values := large(size)
	preferHuge(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size))
	return values
}

// Clone is slices.Clone.
func Clone[T any](values []T) []T {
	clone := Make[T](len(values))
	copy(clone, values)
	return clone
}

// PrepareHeap puts the heap of a process that has just begun on huge pages, up to most of its memory limit,
// which spares a task four page faults in five. That takes milliseconds, so it waits for the first collection.
func PrepareHeap() {
	const most = 256 << 20
	if limit := debug.SetMemoryLimit(-1); limit < math.MaxInt64 {
		runtime.AddCleanup(new(*byte), func(size int) {
			Dirty[byte](size) // whose pages keep their advice once they are free
			runtime.GC()
		}, int(min(limit/4*3, most)))
	}
}
