package graph

import (
	"cmp"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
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

// Repairs counts what was changed to make a graph simple and undirected.
type Repairs struct {
	// Loops counts the edges from a vertex to itself, which were dropped.
	Loops int64 `json:"loops"`
	// Repeats counts the edges given again in the same direction, which were merged.
	Repeats int64 `json:"repeats"`
	// Reversed counts the edges given in both directions, which were merged.
	Reversed int64 `json:"reversed"`
}

// Build makes a graph of the given number of vertices, on that many threads or
// on every CPU for 0. It drops direction and loops, and merges repeats: by
// summing their weights if any list has weights, else into one edge. Each
// vertex's neighbours come out in rising order.
func Build(vertices, threads int, lists ...EdgeList) (*Graph, Repairs, error) {
	if vertices < 0 || vertices > MaxVertices {
		return nil, Repairs{}, fault.New("a graph in memory holds 0 to %d vertices, not %d; use the pipes or hadoop engine", MaxVertices, vertices)
	}
	b := builder{threads: parallel.Threads(threads), offsets: make([]int64, vertices+1)}
	if err := b.count(lists); err != nil {
		return nil, Repairs{}, err
	}
	b.scatter(lists)
	b.merge()
	return &Graph{Offsets: b.offsets, Targets: b.arcs, EdgeWeights: b.weights}, b.repairs, nil
}

type builder struct {
	threads  int
	weighted bool
	offsets  []int64
	arcs     []int32 // until merge: the target shifted left, plus 1 on an edge's second end
	weights  []int64
	repairs  Repairs
}

// count checks the edges and turns their degrees into offsets.
func (b *builder) count(lists []EdgeList) error {
	vertices := uint32(len(b.offsets) - 1)
	var total int64
	for _, list := range lists {
		if len(list.Ends)%2 != 0 || list.Weights != nil && 2*len(list.Weights) != len(list.Ends) {
			return fault.New("an edge list has %d ends and %d weights; give two ends for each edge, and one weight or none", len(list.Ends), len(list.Weights))
		}
		b.weighted = b.weighted || list.Weights != nil
		for _, weight := range list.Weights {
			if weight < 0 || weight > math.MaxInt64/4-total {
				return fault.New("the edge weight %d is negative or takes the total past 2^61; scale the weights", weight)
			}
			total += weight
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
	b.arcs = make([]int32, b.offsets[vertices])
	if b.weighted {
		b.weights = make([]int64, len(b.arcs))
	}
	next := slices.Clone(b.offsets)
	parallel.For(b.threads, vertices, vertices/b.threads+1, func(_, lo, hi int) {
		for _, list := range lists {
			for i, from := range list.Ends {
				to := list.Ends[i^1]
				if uint(int(from)-lo) >= uint(hi-lo) || from == to {
					continue
				}
				b.arcs[next[from]] = to<<1 | int32(i&1)
				if b.weighted {
					b.weights[next[from]] = Weights(list.Weights).At(i / 2)
				}
				next[from]++
			}
		}
	})
}

// merge sorts each vertex's arcs, joins those with one target and closes the gaps.
func (b *builder) merge() {
	vertices := len(b.offsets) - 1
	degrees := make([]int64, vertices+1)
	mergers := make([]merger, b.threads)
	parallel.For(b.threads, vertices, parallel.Grain, func(worker, lo, hi int) {
		m := mergers[worker]
		for v := lo; v < hi; v++ {
			var weights []int64
			if b.weighted {
				weights = b.weights[b.offsets[v]:b.offsets[v+1]]
			}
			degrees[v] = int64(m.merge(b.arcs[b.offsets[v]:b.offsets[v+1]], weights))
		}
		mergers[worker] = m
	})
	for _, m := range mergers {
		b.repairs.Repeats += m.repeats
		b.repairs.Reversed += m.reversed
	}
	b.repairs.Repeats /= 2 // each was seen from both ends
	b.repairs.Reversed /= 2
	if kept := parallel.PrefixSum(degrees); kept < int64(len(b.arcs)) {
		b.arcs = compact(b.arcs, b.offsets, degrees)
		if b.weighted {
			b.weights = compact(b.weights, b.offsets, degrees)
		}
	}
	b.offsets = degrees
}

// compact moves the front of each range in from to its range in to.
func compact[T any](values []T, from, to []int64) []T {
	kept := values[:to[len(to)-1]]
	if len(kept) < len(values)/4*3 { // worth a copy, to let the rest go
		kept = make([]T, len(kept))
	}
	for v := range len(to) - 1 {
		copy(kept[to[v]:to[v+1]], values[from[v]:])
	}
	return kept
}

type weightedArc struct {
	arc    uint32
	weight int64
}

type merger struct {
	sorted            []weightedArc
	repeats, reversed int64
}

// merge leaves one vertex's distinct targets at the front of arcs, and returns their number.
func (m *merger) merge(arcs []int32, weights []int64) int {
	m.sort(arcs, weights)
	kept, previous := 0, int32(0)
	for i, arc := range arcs {
		if target := int32(uint32(arc) >> 1); i == 0 || target != arcs[kept-1] {
			arcs[kept] = target
			if weights != nil {
				weights[kept] = weights[i]
			}
			kept++
		} else {
			if arc == previous {
				m.repeats++
			} else {
				m.reversed++
			}
			if weights != nil {
				weights[kept-1] += weights[i]
			}
		}
		previous = arc
	}
	return kept
}

// sort orders arcs as unsigned numbers, since the shift may reach the sign bit.
func (m *merger) sort(arcs []int32, weights []int64) {
	if weights == nil {
		for i := range arcs {
			arcs[i] ^= math.MinInt32
		}
		slices.Sort(arcs)
		for i := range arcs {
			arcs[i] ^= math.MinInt32
		}
		return
	}
	m.sorted = m.sorted[:0]
	for i, arc := range arcs {
		m.sorted = append(m.sorted, weightedArc{uint32(arc), weights[i]})
	}
	slices.SortFunc(m.sorted, func(a, b weightedArc) int { return cmp.Compare(a.arc, b.arc) })
	for i, entry := range m.sorted {
		arcs[i], weights[i] = int32(entry.arc), entry.weight
	}
}
