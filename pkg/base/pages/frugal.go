package pages

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
)

var frugal atomic.Bool

// BeFrugal has the garbage collector run early, and Make run it before the heap passes its
// peak. That is cheap only if the heap holds few pointers, so it is for the owner of the process to say.
func BeFrugal() {
	if !frugal.Swap(true) {
		pace(struct{}{})
	}
}

// pace lets garbage take a few megabytes or, in a large heap, a few percent. It runs again after each collection.
func pace(struct{}) {
	const slack, leastPercent, mostPercent = 3 * hugePage, 4, 200
	debug.SetGCPercent(int(min(max(100*slack/(read("/gc/heap/live:bytes")+1), leastPercent), mostPercent)))
	runtime.AddCleanup(new(*byte), pace, struct{}{})
}

// peak is the most that the heap has held after makeRoom, with the array that was to come.
var peak struct {
	sync.Mutex
	bytes uint64
}

func makeRoom(size uint64) {
	peak.Lock()
	defer peak.Unlock()
	if used, idle := heapBytes(); used+idle+size <= peak.bytes || size < peak.bytes/32 {
		return
	}
	runtime.GC()
	used, idle := heapBytes()
	peak.bytes = max(peak.bytes, used+size)
	if used+idle+size > peak.bytes+max(peak.bytes/16, hugePage*2) {
		debug.FreeOSMemory() // the array may fit none of the gaps
	}
}

// heapBytes returns the bytes of objects, dead or alive, and those that are free but not handed back.
func heapBytes() (used, idle uint64) {
	return read("/memory/classes/heap/objects:bytes"), read("/memory/classes/heap/free:bytes")
}

func read(metric string) uint64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
