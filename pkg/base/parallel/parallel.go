// Package parallel runs loops on threads so that the result does not depend on
// how many there are: a range is cut into chunks by its length alone, and
// threads only decide who runs which chunk.
//
// It serves Sunder's own binaries and is not a stable API.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// Grain is a chunk length that suits loops with a few nanoseconds of work for
// each vertex or edge.
const Grain = 4096

// Threads resolves a requested thread count: zero or less means every CPU.
func Threads(requested int) int {
	if requested > 0 {
		return requested
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls body once for each i in [0, n). No two concurrent calls share a
// worker, which lies in [0, max(threads, 1)) and serves to index scratch space.
// A panic of body reaches the caller once all threads have stopped, so that a
// library can keep it from ending its host.
func Each(threads, n int, body func(worker, i int)) {
	threads = min(threads, n)
	if threads <= 1 {
		for i := range n {
			body(0, i)
		}
		return
	}
	defer forked.enter()()
	var next, done atomic.Int64
	var failure atomic.Pointer[string]
	finished := make(chan struct{})
	work := func(worker int) {
		ran := int64(0)
		defer func() {
			if cause := recover(); cause != nil {
				failure.CompareAndSwap(nil, new(fmt.Sprintf("%v\n\n%s", cause, debug.Stack())))
				ran += max(int64(n)-next.Swap(int64(n)), 0) // nobody will run the rest
			}
			if ran > 0 && done.Add(ran) == int64(n) {
				close(finished)
			}
		}()
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			ran++
			body(worker, i)
		}
	}
	for worker := 1; worker < threads; worker++ {
		go work(worker)
	}
	work(0)
	// It waits for the calls and not for the threads, since waking one can take longer than
	// a short loop. For the same reason it looks a few times before it sleeps.
	const looks = 1 << 15
	for range looks {
		if done.Load() == int64(n) {
			break
		}
	}
	<-finished
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}

// Chunks is the number of chunks that For makes. The chunk that starts at lo
// has the index lo/grain.
func Chunks(n, grain int) int {
	return (n + grain - 1) / grain
}

// For calls body on the consecutive chunks [lo, hi) of [0, n), each of length
// grain but the last.
func For(threads, n, grain int, body func(worker, lo, hi int)) {
	Each(threads, Chunks(n, grain), func(worker, chunk int) {
		body(worker, chunk*grain, min(n, (chunk+1)*grain))
	})
}

// Sum adds up what body returns for the chunks of [0, n).
func Sum(threads, n, grain int, body func(worker, lo, hi int) int64) int64 {
	var total atomic.Int64
	For(threads, n, grain, func(worker, lo, hi int) { total.Add(body(worker, lo, hi)) })
	return total.Load()
}

// PrefixSum replaces each value by the sum of those before it, and returns the
// sum of all.
func PrefixSum[T int | int32 | int64](values []T) T {
	var sum T
	for i, value := range values {
		values[i] = sum
		sum += value
	}
	return sum
}

// LongPrefixSum is PrefixSum on threads.
func LongPrefixSum[T int | int32 | int64](threads int, values []T) T {
	const grain = 16 * Grain
	if threads <= 1 || len(values) <= grain {
		return PrefixSum(values)
	}
	sums := make([]T, Chunks(len(values), grain))
	For(threads, len(values), grain, func(_, lo, hi int) { sums[lo/grain] = PrefixSum(values[lo:hi]) })
	total := PrefixSum(sums)
	For(threads, len(values), grain, func(_, lo, hi int) {
		chunk, before := values[lo:hi], sums[lo/grain]
		for i := range chunk {
			chunk[i] += before
		}
	})
	return total
}

// Totals is Sum for that many sums at once, to which body adds.
func Totals(threads, n, grain, count int, body func(sums []int64, lo, hi int)) []int64 {
	const padding = 8 // keeps two threads' sums off one cache line
	sums := make([][]int64, max(min(threads, Chunks(n, grain)), 1))
	sums[0] = make([]int64, count, count+padding)
	For(threads, n, grain, func(worker, lo, hi int) {
		if sums[worker] == nil {
			sums[worker] = make([]int64, count, count+padding)
		}
		body(sums[worker], lo, hi)
	})
	for _, other := range sums[1:] {
		for i, value := range other {
			sums[0][i] += value
		}
	}
	return sums[0]
}
