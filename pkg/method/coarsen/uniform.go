package coarsen

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// A uniformRange clusters a range in which the edges and the clusters' weights do not count, only the
// number of neighbours in each. That is the input of most large runs, so it works on a copy in
// 16 bits: a vertex or label is its place in the range, and outside stands for all others.
type uniformRange struct {
	first int32
	// The degrees and the neighbours are in the order of the visits, and so are read straight through.
	degrees []uint8
	ends    []uint16
	starts  [1 << 16]int32 // by place: of its neighbours in ends, while they are loaded
	labels  [1 << 16]uint16
	counts  [1 << 16]uint8 // by label; 0 between two vertices
}

const outside = 1<<16 - 1

// load copies the vertices lo..hi-1, which are all alone in their clusters. order lists those with edges that are no hubs.
func (r *uniformRange) load(g *graph.Graph, block *arcs.Block, lo, hi int, order []int32) {
	r.first, r.labels[outside] = int32(lo), outside
	degrees, count := arcs.Sized(&r.degrees, len(order)), 0
	for i, v := range order {
		degrees[i], r.starts[uint16(v-r.first)] = uint8(g.Degree(v)), int32(count)
		count += int(degrees[i])
	}
	ends := arcs.Sized(&r.ends, count)
	for first, end := range arcs.Ranges(g, lo, hi) {
		block.LoadRange(g, first, end)
		for i := range end - first {
			place := uint16(first + i - lo)
			if start, stop := block.Span(i); 0 < stop-start && stop-start < hubDegree {
				toPlaces(ends[r.starts[place]:], block.Targets[start:stop], int32(lo), uint64(hi-lo))
			}
			r.labels[place] = place
		}
	}
}

func toPlaces(places []uint16, vertices []int32, first int32, length uint64) {
	places = places[:len(vertices)]
	for i, v := range vertices {
		place := uint64(uint32(v - first))
		places[i] = uint16(place | (length-1-place)>>48) // all ones if it is beyond
	}
}

// choose finds the commonest label among a vertex's neighbours. Each neighbour outside counts as a singleton, and
// if the lot falls on one of those, the vertex stays undecided.
func (r *uniformRange) choose(ends []uint16, salt uint32) (label uint16, decided bool) {
	for _, u := range ends {
		r.counts[r.labels[u]]++
	}
	strangers := uint32(r.counts[outside])
	r.counts[outside] = 0
	var best uint64 // the count, the lot and the label
	for _, u := range ends {
		label := r.labels[u]
		best = max(best, uint64(r.counts[label])<<48|uint64(lotOf(int32(label), salt))<<16|uint64(label))
		r.counts[label] = 0
	}
	count := best >> 48
	return uint16(best), count > 1 || count == 1 && uint32(uint64(salt)*uint64(len(ends))>>32) >= strangers
}

// sweep is the propagation's own, on the copy.
func (r *uniformRange) sweep(c *clusters, order, left []int32, salt uint32) (undecided []int32, moved int) {
	ends := r.ends
	for i, degree := range r.degrees {
		v := order[i]
		label, decided := r.choose(ends[:degree], saltOf(v, salt))
		switch ends = ends[degree:]; {
		case decided && label == r.labels[uint16(v-r.first)]:
		case decided && c.admits(r.first+int32(label), v):
			c.join(r.first+int32(label), v)
			r.labels[uint16(v-r.first)] = label
			moved++
		default:
			left = append(left, v)
		}
	}
	return left, moved
}
