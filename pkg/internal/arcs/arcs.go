// Package arcs reads a graph for the hot loops, many vertices at a time. The cache misses of
// a whole block then overlap, and a packed graph is unpacked with no allocation.
package arcs

import (
	"iter"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// BlockLength is the most vertices in a block, which also ends once it has blockArcs. It then stays in a core's cache.
const BlockLength, blockArcs = 128, 1 << 12

// Blocks cuts a list of vertices into blocks.
func Blocks(g *graph.Graph, vertices []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for len(vertices) > 0 {
			length := 0
			for arcs := 0; length < min(len(vertices), BlockLength) && arcs < blockArcs; length++ {
				arcs += g.Degree(vertices[length])
			}
			if !yield(vertices[:length]) {
				return
			}
			vertices = vertices[length:]
		}
	}
}

// Ranges cuts the vertices lo..hi-1 into blocks.
func Ranges(g *graph.Graph, lo, hi int) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for lo < hi {
			end := min(lo+BlockLength, hi)
			for end > lo+1 && g.Offsets[end]-g.Offsets[lo] > blockArcs {
				end = (lo + end) / 2
			}
			if !yield(lo, end) {
				return
			}
			lo = end
		}
	}
}

// A Block holds the arcs of some vertices, one list after another, until it is loaded again.
// It serves one thread.
type Block struct {
	Targets []int32
	Weights graph.Weights

	starts          []int // of each list, and the end of the last
	firsts          []int64
	targets, values []int32
	weights         []int64
	sink            int64    // keeps loads that only warm the cache from being optimised away
	_               [64]byte // keeps the next thread's block off the cache line
}

// Span gives the place of the i-th vertex's arcs.
func (b *Block) Span(i int) (lo, hi int) { return b.starts[i], b.starts[i+1] }

// Start is the place of the i-th vertex's first arc, or with i past the last vertex, the number of arcs.
func (b *Block) Start(i int) int { return b.starts[i] }

// WeightsIn returns some of the Weights.
func (b *Block) WeightsIn(lo, hi int) graph.Weights {
	if b.Weights == nil {
		return nil
	}
	return b.Weights[lo:hi]
}

// Arcs is g.Arcs, through the block if g is packed.
func (b *Block) Arcs(g *graph.Graph, v int32) ([]int32, graph.Weights) {
	if g.Packed == nil {
		return g.Arcs(v)
	}
	b.reserve(g, g.Degree(v))
	g.Packed.Decode(v, b.Targets, b.Weights)
	return b.Targets, b.Weights
}

// LoadRange loads the vertices lo..hi-1.
func (b *Block) LoadRange(g *graph.Graph, lo, hi int) {
	first, end := g.Offsets[lo], g.Offsets[hi]
	starts := Sized(&b.starts, hi-lo+1)
	for i, offset := range g.Offsets[lo : hi+1] {
		starts[i] = int(offset - first)
	}
	if g.Packed == nil {
		if b.Targets, b.Weights = g.Targets[first:end], nil; g.EdgeWeights != nil {
			b.Weights = g.EdgeWeights[first:end]
		}
		return
	}
	b.reserve(g, int(end-first))
	for i := range hi - lo {
		b.decode(g, i, int32(lo+i))
	}
}

// Load loads any vertices. Each step has a loop of its own, in which no load waits for another.
func (b *Block) Load(g *graph.Graph, vertices []int32) {
	starts, firsts, count := Sized(&b.starts, len(vertices)+1), Sized(&b.firsts, len(vertices)), 0
	for i, v := range vertices {
		first := g.Offsets[v]
		starts[i], firsts[i] = count, first
		count += int(g.Offsets[v+1] - first)
	}
	starts[len(vertices)] = count
	b.reserve(g, count)
	switch {
	case count == 0:
	case g.Packed != nil:
		for _, v := range vertices {
			b.sink += int64(g.Packed.Touch(v))
		}
		for i, v := range vertices {
			b.decode(g, i, v)
		}
	default:
		if b.sink += copyLists(b.Targets, g.Targets, starts, firsts); b.Weights != nil {
			b.sink += copyLists(b.Weights, g.EdgeWeights, starts, firsts)
		}
	}
}

// A short list is copied as this many values, with no call and no loop to mispredict.
const shortList = 16

// copyLists copies from each of firsts to each of starts. to has room for shortList more values.
func copyLists[T int32 | int64](to, from []T, starts []int, firsts []int64) int64 {
	const inCache = 1 << 17
	var sink T
	if last := int64(len(from) - 1); last > inCache {
		for i, first := range firsts {
			sink += from[min(first, last)] + from[min(first+int64(starts[i+1]-starts[i]), last)]
		}
	}
	to = to[:cap(to)]
	for i, first := range firsts {
		list, room := from[first:], to[starts[i]:]
		if length := starts[i+1] - starts[i]; length > shortList || len(list) < shortList {
			copy(room, list[:length])
		} else {
			short := *(*[shortList]T)(list)
			*(*[shortList]T)(room) = short
		}
	}
	return int64(sink)
}

func (b *Block) decode(g *graph.Graph, i int, v int32) {
	lo, hi := b.Span(i)
	g.Packed.Decode(v, b.Targets[lo:hi], b.WeightsIn(lo, hi))
}

func (b *Block) reserve(g *graph.Graph, arcs int) {
	if b.Targets, b.Weights = Sized(&b.targets, arcs+shortList)[:arcs], nil; g.Weighted() {
		b.Weights = Sized(&b.weights, arcs+shortList)[:arcs]
	}
}

// Look returns the value of each target, such as its part, in a slice that the caller may change.
func (b *Block) Look(values []int32) []int32 { return Gather(&b.values, values, b.Targets) }

// Gather returns the values at some indices, in buffer.
func Gather[T any](buffer *[]T, values []T, indices []int32) []T {
	gathered := Sized(buffer, len(indices))
	for i, index := range indices {
		gathered[i] = values[index]
	}
	return gathered
}

// Sized gives buffer that length, and drops its values if it must grow.
func Sized[T any](buffer *[]T, length int) []T {
	if cap(*buffer) < length {
		*buffer = make([]T, length+length/2)
	}
	*buffer = (*buffer)[:length]
	return *buffer
}

// Draw picks an arc by 64 random bits. The graph must have one.
func Draw(g *graph.Graph, hash uint64) (from, to int32, weight int64) {
	arc := int64(random.Below(hash, g.ArcCount()))
	after, _ := slices.BinarySearch(g.Offsets, arc+1)
	targets, weights := g.Arcs(int32(after - 1))
	arc -= g.Offsets[after-1]
	return int32(after - 1), targets[arc], weights.At(int(arc))
}
