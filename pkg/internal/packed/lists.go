// Package packed holds arcs and edges in a byte or two each, as the gaps between
// their ends. It keeps their order, so that no result depends on how a graph is held.
package packed

import (
	"encoding/binary"
	"sync"

	"github.com/sunder-graph/sunder/pkg/base/pages"
)

// Lists holds the arcs of each vertex. A list is a series of runs of consecutive targets, and then
// any weights. A run is the gap to its first target from the last one, or from the vertex, with a
// bit that says whether its length follows. All are varints. The caller keeps the degrees.
type Lists struct {
	weighted bool
	starts   []int64 // by vertex: its slab, shifted by offsetBits, and its offset there

	storing       sync.Mutex
	slabs         [][]byte
	bytes, weight int64
}

const offsetBits = 40

// NewLists has room for that many vertices, whose arcs an Encoder must then store.
func NewLists(vertices int, weighted bool) *Lists {
	return &Lists{weighted: weighted, starts: pages.Dirty[int64](vertices)}
}

// Weighted reports whether the arcs have weights.
func (l *Lists) Weighted() bool { return l.weighted }

// Bytes is the size of the arcs.
func (l *Lists) Bytes() int64 { return l.bytes }

// Weight is the sum of the weights, if there are any.
func (l *Lists) Weight() int64 { return l.weight }

// Decode fills targets, and weights unless that is nil, which are as long as the degree of v.
func (l *Lists) Decode(v int32, targets []int32, weights []int64) {
	start := l.starts[v]
	data, at := l.slabs[start>>offsetBits], int(start&(1<<offsetBits-1))
	var code, more uint64
	for i := 0; i < len(targets); i++ {
		if code, at = uint64(data[at]), at+1; code >= 0x80 {
			code, at = varint(data, at-1)
		}
		v += unfold(code >> 1)
		if targets[i] = v; code&1 != 0 {
			for more, at = varint(data, at); more > 0; more-- {
				i, v = i+1, v+1
				targets[i] = v
			}
		}
	}
	for i := range weights {
		code, at = varint(data, at)
		weights[i] = int64(code)
	}
}

// Touch reads the first byte of v's list, to bring it into the cache.
func (l *Lists) Touch(v int32) byte {
	start := l.starts[v]
	return l.slabs[start>>offsetBits][start&(1<<offsetBits-1)]
}

// An Encoder packs the lists of consecutive vertices, on one thread.
type Encoder struct {
	data   []byte
	starts []int
	weight int64
}

// Add packs the next list, which is that of v.
func (e *Encoder) Add(v int32, targets []int32, weights []int64) {
	e.starts = append(e.starts, len(e.data))
	data := e.data
	for i := 0; i < len(targets); i++ {
		first, code := i, fold(targets[i]-v)<<1
		for i+1 < len(targets) && targets[i+1] == targets[i]+1 {
			i++
		}
		if v = targets[i]; i > first {
			data = binary.AppendUvarint(binary.AppendUvarint(data, code|1), uint64(i-first))
		} else {
			data = binary.AppendUvarint(data, code)
		}
	}
	for _, weight := range weights {
		data = binary.AppendUvarint(data, uint64(weight))
		e.weight += weight
	}
	e.data = data
}

// Store moves what has been added into l, as the lists from the vertex first on.
// Several encoders may store at once.
func (e *Encoder) Store(l *Lists, first int) {
	room, start := l.reserve(len(e.data), e.weight)
	copy(room, e.data)
	for i, offset := range e.starts {
		l.starts[first+i] = start + int64(offset)
	}
	*e = Encoder{data: e.data[:0], starts: e.starts[:0]}
}

// reserve takes room from the last slab, and leaves a byte after it for Touch. Slabs grow
// with the lists, so that nothing is copied and little is unused.
func (l *Lists) reserve(size int, weight int64) (room []byte, start int64) {
	const largestSlab = 32 << 20
	l.storing.Lock()
	defer l.storing.Unlock()
	last := len(l.slabs) - 1
	if last < 0 || len(l.slabs[last])+size > cap(l.slabs[last]) {
		l.slabs, last = append(l.slabs, pages.Dirty[byte](max(size+1, int(min(l.bytes/8, largestSlab))))[:1]), last+1
	}
	offset := len(l.slabs[last]) - 1
	l.slabs[last], l.bytes, l.weight = l.slabs[last][:offset+size+1], l.bytes+int64(size), l.weight+weight
	return l.slabs[last][offset:][:size], int64(last)<<offsetBits | int64(offset)
}
