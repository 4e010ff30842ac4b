// Package topology describes machines that stand in groups, such as racks, and what
// an edge costs between any two.
//
// It serves Sunder's own binaries and is not a stable API.
package topology

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// A Hierarchy splits the parts into Counts[0] groups of consecutive numbers, each of
// those into Counts[1], and so on. An edge costs its weight times the distance of
// the outermost level on which its ends are apart.
type Hierarchy struct {
	Counts    []int
	Distances []float64
}

// Check reports what keeps h from being a hierarchy of k parts.
func (h Hierarchy) Check(k int) error {
	if len(h.Counts) == 0 || len(h.Counts) != len(h.Distances) {
		return fault.New("--hierarchy has %d levels and --distances %d; give both, with a number for each level, as in --hierarchy 4,8 --distances 10,1", len(h.Counts), len(h.Distances))
	}
	product := 1.0
	for level, count := range h.Counts {
		switch distance := h.Distances[level]; {
		case count < 1:
			return fault.New("--hierarchy holds %d; give numbers of 1 or more", count)
		case !(distance > 0 && distance <= 1e15):
			return fault.New("--distances holds %v; give numbers above 0, and up to 1e15", distance)
		case level > 0 && distance > h.Distances[level-1]:
			return fault.New("--distances rises from %v to %v; give the outermost level first, as in 10,1", h.Distances[level-1], distance)
		}
		product *= float64(count)
	}
	if product != float64(k) {
		return fault.New("--hierarchy makes %.0f parts, and k is %d; make them agree", product, k)
	}
	return nil
}

// Spans gives the number of parts in a group of each level. The last is 1.
func (h Hierarchy) Spans() []int32 {
	spans, span := make([]int32, len(h.Counts)), 1
	for level, count := range slices.Backward(h.Counts) {
		spans[level], span = int32(span), span*count
	}
	return spans
}

// Level is the outermost level on which two parts are apart, or len(spans) if they are one.
func Level(spans []int32, a, b int32) int {
	for level, span := range spans {
		if a/span != b/span {
			return level
		}
	}
	return len(spans)
}

// Whole returns h with distances in the same proportion, as near as whole numbers
// allow under which edges of that total weight cost less than 2^58.
func (h Hierarchy) Whole(totalEdgeWeight int64) Hierarchy {
	const finest = 1000 // for the least distance
	least, scale := slices.Min(h.Distances), 1.0
	isBroken := func(distance float64) bool { return distance*scale != math.Round(distance*scale) }
	for least*scale < finest && scale < 1e300 && slices.ContainsFunc(h.Distances, isBroken) {
		scale *= 10
	}
	scale = min(scale, max((1<<58)/float64(max(totalEdgeWeight, 1)), 1)/h.Distances[0])
	whole := Hierarchy{h.Counts, nil}
	for _, distance := range h.Distances {
		whole.Distances = append(whole.Distances, max(math.Round(distance*scale), 1))
	}
	return whole
}

// CutArcs adds up, for each level, the weights of the arcs of g whose ends are first apart there.
func (h Hierarchy) CutArcs(g *graph.Graph, parts []int32) []int64 {
	spans, cuts := h.Spans(), make([]int64, len(h.Counts))
	for v, part := range parts {
		targets, weights := g.Arcs(int32(v))
		for i, u := range targets {
			if part != parts[u] {
				cuts[Level(spans, part, parts[u])] += weights.At(i)
			}
		}
	}
	return cuts
}

// Cost is the mapping cost, given the CutArcs of a whole graph whose weights have that many decimals.
func (h Hierarchy) Cost(cutArcs []int64, decimals int) (cost float64) {
	for level, arcs := range cutArcs {
		cost += float64(float64(arcs/2) * h.Distances[level]) // the conversion forbids a fused multiply-add
	}
	return cost / math.Pow10(decimals)
}
