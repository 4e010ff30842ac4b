package graph

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// An EdgeList is a run of edges as they came: in either direction, with loops
// and repeats.
type EdgeList struct {
	// Ends holds two vertices for each edge.
	Ends []int32
	// Weights holds one weight for each edge, or is nil.
	Weights []int64
}

// Build makes a graph of the given number of vertices, on that many threads or
// on every CPU for 0. It drops direction and loops, and merges repeats: by
// summing their weights if any list has weights, else into one edge. Each
// vertex's neighbours come out in rising order.
func Build(vertices, threads int, lists ...EdgeList) (*Graph, Repairs, error) {
	held := make([]packed.Edges, len(lists))
	for i, list := range lists {
		held[i] = packed.EdgesOf(list.Ends, list.Weights)
	}
	return BuildFrom(context.Background(), held, vertices, threads, false, false)
}

type builder struct {
	lists              []packed.Edges
	threads            int
	weighted, mirrored bool
	repairs            Repairs

	// The window of vertices that is being built starts at first.
	first   int32
	offsets []int64
	arcs    []int32 // until merge, each is tagged
	weights []int64
}

// window returns the arcs of the vertices from first on, as if those were numbered from 0.
// It takes over the offsets of their unmerged arcs.
func (b *builder) window(first int32, offsets []int64) *Graph {
	b.first, b.offsets, b.arcs, b.weights = first, offsets, nil, nil
	b.scatter()
	b.merge()
	return &Graph{Offsets: b.offsets, Targets: b.arcs, EdgeWeights: b.weights}
}

// tag joins a target and the end of its edge that it is seen from, 0 or 1, so
// that arcs sort by target. The shift may reach the sign bit, which the flip undoes.
func tag(target int32, end int) int32 { return (target<<1 | int32(end)) ^ math.MinInt32 }

func untag(arc int32) (target int32, end int) {
	return int32(uint32(arc^math.MinInt32) >> 1), int(arc & 1)
}

// addWeights adds weights to a total, which must leave room to be doubled.
func addWeights(total int64, weights []int64) (int64, error) {
	for _, weight := range weights {
		if weight < 0 || weight > math.MaxInt64/4-total {
			return 0, fault.New("the edge weight %d is negative or takes the total past 2^61; scale the weights", weight)
		}
		total += weight
	}
	return total, nil
}

// count checks the edges, and turns their degrees into offsets.
func (b *builder) count(vertices int) (offsets []int64, err error) {
	var total int64
	for _, list := range b.lists {
		if list.Len()%2 != 0 || list.Weights != nil && 2*len(list.Weights) != list.Len() {
			return nil, fault.New("an edge list has %d ends and %d weights; give two ends for each edge, and one weight or none", list.Len(), len(list.Weights))
		}
		b.weighted = b.weighted || list.Weights != nil
		if total, err = addWeights(total, list.Weights); err != nil {
			return nil, err
		}
	}
	offsets = pages.Make[int64](vertices + 1)
	// Every thread reads all edges, and counts the ends in its own range of vertices.
	parallel.Each(b.threads, b.shares(), func(_, share int) {
		lo, hi := share*vertices/b.shares(), (share+1)*vertices/b.shares()
		var buffer []int32
		for i := range b.lists {
			ends := b.lists[i].Ends(&buffer)
			if share == 0 && err == nil {
				err = b.check(ends, uint32(vertices))
			}
			for run := range slices.Chunk(ends, scatterRun) {
				var own [scatterRun]uint16
				for _, i := range ownEnds(&own, run, int32(lo), int32(hi)) {
					offsets[run[i]]++
				}
			}
		}
	})
	parallel.LongPrefixSum(b.threads, offsets)
	return offsets, err
}

// shares is the number of threads that each read all edges. More would gain little.
func (b *builder) shares() int { return min(b.threads, 16) }

// check counts the loops.
func (b *builder) check(ends []int32, vertices uint32) error {
	loops := 0
	for i := 0; i+1 < len(ends); i += 2 {
		u, v := ends[i], ends[i+1]
		if uint32(u) >= vertices || uint32(v) >= vertices {
			return fault.New("the edge (%d, %d) leaves a graph of %d vertices; number them from 0", u, v, vertices)
		}
		loops += oneIf(u == v)
	}
	b.repairs.Loops += int64(loops)
	return nil
}

// ownEnds lists the ends that lie in [lo, hi) and are no loop's.
func ownEnds(own *[scatterRun]uint16, ends []int32, lo, hi int32) []uint16 {
	count := 0
	for i, from := range ends {
		own[count] = uint16(i)
		count += oneIf(uint32(from-lo) < uint32(hi-lo)) & oneIf(from != ends[i^1])
	}
	return own[:count]
}

// scatter files each arc under its source. Every thread reads all edges and
// writes those of its own range of sources, which needs no atomics.
func (b *builder) scatter() {
	vertices := len(b.offsets) - 1
	b.arcs = pages.Dirty[int32](int(b.offsets[vertices]))
	if b.weighted {
		b.weights = pages.Dirty[int64](len(b.arcs))
	}
	next := pages.Dirty[int64](vertices)
	parallel.For(b.threads, vertices, vertices/b.shares()+1, func(_, lo, hi int) {
		copy(next[lo:hi], b.offsets[lo:])
		var buffer []int32
		for i := range b.lists {
			list := EdgeList{b.lists[i].Ends(&buffer), b.lists[i].Weights}
			for start := 0; start < len(list.Ends); start += scatterRun {
				b.scatterRun(list, start, b.first+int32(lo), b.first+int32(hi), next)
			}
		}
	})
}

const scatterRun = 512

// scatterRun files the arcs, among a run of ends, whose source lies in [lo, hi).
// Nearly every write misses the cache. The misses overlap only in loops that are
// short and have no branch to mispredict, so each step has a loop of its own.
func (b *builder) scatterRun(list EdgeList, start int, lo, hi int32, next []int64) {
	ends := list.Ends[start:min(start+scatterRun, len(list.Ends))]
	var buffer [scatterRun]uint16
	var places [scatterRun]int64
	own := ownEnds(&buffer, ends, lo, hi)
	for j, i := range own {
		places[j] = next[ends[i]-b.first]
		next[ends[i]-b.first]++
	}
	for j, i := range own {
		b.arcs[places[j]] = tag(ends[i^1], int(i&1))
	}
	if b.weighted {
		for j, i := range own {
			b.weights[places[j]] = Weights(list.Weights).At((start + int(i)) / 2)
		}
	}
}

// oneIf compiles without a branch.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
