package graph

import (
	"cmp"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// merge sorts each vertex's arcs, joins those with one target and closes the gaps.
func (b *builder) merge() {
	vertices := len(b.offsets) - 1
	degrees := pages.Make[int64](vertices + 1)
	sorters, repairs := make([]sorter, b.threads), make([]Repairs, b.threads)
	parallel.For(b.threads, vertices, parallel.Grain, func(worker, lo, hi int) {
		sorter, counted := sorters[worker], repairs[worker] // copies share no cache line
		for v := lo; v < hi; v++ {
			arcs := b.arcs[b.offsets[v]:b.offsets[v+1]]
			var weights []int64
			if b.weighted {
				weights = b.weights[b.offsets[v]:b.offsets[v+1]]
			}
			sorter.sort(arcs, weights)
			degrees[v] = int64(join(arcs, weights, b.mirrored, &counted))
		}
		sorters[worker], repairs[worker] = sorter, counted
	})
	for _, r := range repairs {
		b.repairs = Repairs{b.repairs.Loops, b.repairs.Repeats + r.Repeats, b.repairs.Reversed + r.Reversed, b.repairs.OneWay + r.OneWay}
	}
	if kept := parallel.LongPrefixSum(b.threads, degrees); kept < int64(len(b.arcs)) {
		b.arcs = compact(b.arcs, b.offsets, degrees)
		if b.weighted {
			b.weights = compact(b.weights, b.offsets, degrees)
		}
	}
	b.offsets = degrees
}

// join leaves the distinct targets of sorted, tagged arcs at their front, and returns their number.
func join(arcs []int32, weights []int64, mirrored bool, repairs *Repairs) int {
	kept := 0
	for i := 0; i < len(arcs); kept++ {
		target, _ := untag(arcs[i])
		if !mirrored && weights == nil && (i+1 == len(arcs) || arcs[i+1]|1 != arcs[i]|1) { // nothing to merge
			arcs[kept] = target
			i++
			continue
		}
		var listings [2]Listing
		for first := arcs[i]; i < len(arcs) && arcs[i]|1 == first|1; i++ {
			_, end := untag(arcs[i])
			listings[end].Count++
			listings[end].Weight += Weights(weights).At(i)
		}
		arcs[kept] = target
		if weight := repairs.Merge(listings[0], listings[1], mirrored); weights != nil {
			weights[kept] = weight
		}
	}
	return kept
}

// compact moves the front of each range in from to its range in to.
func compact[T any](values []T, from, to []int64) []T {
	kept := values[:to[len(to)-1]]
	if len(kept) < len(values)/4*3 { // worth a copy, to let the rest go
		kept = pages.Dirty[T](len(kept))
	}
	for v := range len(to) - 1 {
		copy(kept[to[v]:to[v+1]], values[from[v]:])
	}
	return kept
}

type weightedArc struct {
	arc    int32
	weight int64
}

// A sorter orders one vertex's arcs, and their weights with them.
type sorter struct{ scratch []weightedArc }

func (s *sorter) sort(arcs []int32, weights []int64) {
	if slices.IsSorted(arcs) {
		return
	}
	if weights == nil {
		slices.Sort(arcs)
		return
	}
	s.scratch = s.scratch[:0]
	for i, arc := range arcs {
		s.scratch = append(s.scratch, weightedArc{arc, weights[i]})
	}
	slices.SortFunc(s.scratch, func(a, b weightedArc) int { return cmp.Compare(a.arc, b.arc) })
	for i, entry := range s.scratch {
		arcs[i], weights[i] = entry.arc, entry.weight
	}
}
