package packed

import (
	"encoding/binary"
	"slices"
	"sync"
)

// Edges is a graph.EdgeList that can be packed. An edge is then the gap from the last edge's second
// end, with a bit that says whether the gap from its first end follows.
type Edges struct {
	ends    []int32 // nil once packed
	data    []byte
	length  int
	Weights []int64
}

// EdgesOf takes over two ends for each edge.
func EdgesOf(ends []int32, weights []int64) Edges {
	return Edges{ends: ends, length: len(ends), Weights: weights}
}

// Len is the number of ends.
func (e *Edges) Len() int { return e.length }

// Bytes is the size of the ends.
func (e *Edges) Bytes() int64 { return int64(4*len(e.ends) + len(e.data)) }

// Pack lets go of the ends that EdgesOf took.
func (e *Edges) Pack() {
	if e.ends != nil {
		e.data, e.ends = packEnds(e.ends), nil
	}
}

var spareBytes = sync.Pool{New: func() any { return new([]byte) }}

func packEnds(ends []int32) []byte {
	buffer := spareBytes.Get().(*[]byte)
	defer spareBytes.Put(buffer)
	data := (*buffer)[:0]
	var from, to int32
	for i := 0; i+1 < len(ends); i += 2 {
		if code := fold(ends[i+1]-to) << 1; ends[i] == from {
			data = binary.AppendUvarint(data, code)
		} else {
			data = binary.AppendUvarint(binary.AppendUvarint(data, code|1), fold(ends[i]-from))
		}
		from, to = ends[i], ends[i+1]
	}
	*buffer = data
	return slices.Clone(data)
}

// Ends returns the ends, in buffer if they are packed.
func (e *Edges) Ends(buffer *[]int32) []int32 {
	if e.data == nil {
		return e.ends
	}
	*buffer = slices.Grow((*buffer)[:0], e.length)
	ends, data, at := (*buffer)[:e.length], e.data, 0
	var from, to int32
	var code uint64
	for i := 0; i+1 < len(ends); i += 2 {
		code, at = varint(data, at)
		if to += unfold(code >> 1); code&1 != 0 {
			code, at = varint(data, at)
			from += unfold(code)
		}
		ends[i], ends[i+1] = from, to
	}
	return ends
}

// Change lets change rewrite the ends in place.
func (e *Edges) Change(buffer *[]int32, change func(ends []int32)) {
	ends := e.Ends(buffer)
	if change(ends); e.data != nil {
		e.data = packEnds(ends)
	}
}
