package graph

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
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
	return build(vertices, parallel.Threads(threads), false, lists)
}

func build(vertices, threads int, mirrored bool, lists []EdgeList) (*Graph, Repairs, error) {
	if vertices < 0 || vertices > MaxVertices {
		return nil, Repairs{}, fault.New("a graph in memory holds 0 to %d vertices, not %d; use the pipes or hadoop engine", MaxVertices, vertices)
	}
	bytes := 16 * int64(vertices)
	for _, list := range lists {
		bytes += 4*int64(len(list.Ends)) + 16*int64(len(list.Weights))
	}
	if err := memory.Check(bytes, "building the graph"); err != nil {
		return nil, Repairs{}, err
	}
	b := builder{threads: threads, mirrored: mirrored, offsets: pages.Make[int64](vertices + 1)}
	if err := b.count(lists); err != nil {
		return nil, Repairs{}, err
	}
	b.scatter(lists)
	b.merge()
	return &Graph{Offsets: b.offsets, Targets: b.arcs, EdgeWeights: b.weights}, b.repairs, nil
}

type builder struct {
	threads            int
	weighted, mirrored bool
	offsets            []int64
	arcs               []int32 // until merge, each is packed
	weights            []int64
	repairs            Repairs
}

// pack joins a target and the end of its edge that it is seen from, 0 or 1, so
// that arcs sort by target. The shift may reach the sign bit, which the flip undoes.
func pack(target int32, end int) int32 { return (target<<1 | int32(end)) ^ math.MinInt32 }

func unpack(arc int32) (target int32, end int) {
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

// count checks the edges and turns their degrees into offsets.
func (b *builder) count(lists []EdgeList) (err error) {
	vertices := uint32(len(b.offsets) - 1)
	var total int64
	for _, list := range lists {
		if len(list.Ends)%2 != 0 || list.Weights != nil && 2*len(list.Weights) != len(list.Ends) {
			return fault.New("an edge list has %d ends and %d weights; give two ends for each edge, and one weight or none", len(list.Ends), len(list.Weights))
		}
		b.weighted = b.weighted || list.Weights != nil
		if total, err = addWeights(total, list.Weights); err != nil {
			return err
		}
		for i := 0; i < len(list.Ends); i += 2 {
			u, v := list.Ends[i], list.Ends[i+1]
			switch {
			case uint32(u) >= vertices || uint32(v) >= vertices:
				return fault.New("the edge (%d, %d) leaves a graph of %d vertices; number them from 0", u, v, vertices)
			case u == v:
				b.repairs.Loops++
			default:
				b.offsets[u]++
				b.offsets[v]++
			}
		}
	}
	parallel.PrefixSum(b.offsets)
	return nil
}

// scatter files each arc under its source. Every thread reads all edges and
// writes those of its own range of sources, which needs no atomics.
func (b *builder) scatter(lists []EdgeList) {
	vertices := len(b.offsets) - 1
	b.arcs = pages.Make[int32](int(b.offsets[vertices]))
	if b.weighted {
		b.weights = pages.Make[int64](len(b.arcs))
	}
	next := pages.Make[int64](vertices)
	copy(next, b.offsets)
	parallel.For(b.threads, vertices, vertices/b.threads+1, func(_, lo, hi int) {
		for _, list := range lists {
			for start := 0; start < len(list.Ends); start += scatterRun {
				b.scatterRun(list, start, int32(lo), int32(hi), next)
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
	var own [scatterRun]uint16
	var places [scatterRun]int64
	count := 0
	for i, from := range ends {
		own[count] = uint16(i)
		count += oneIf(uint32(from-lo) < uint32(hi-lo)) & oneIf(from != ends[i^1])
	}
	for j, i := range own[:count] {
		places[j] = next[ends[i]]
		next[ends[i]]++
	}
	for j, i := range own[:count] {
		b.arcs[places[j]] = pack(ends[i^1], int(i&1))
	}
	if b.weighted {
		for j, i := range own[:count] {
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
