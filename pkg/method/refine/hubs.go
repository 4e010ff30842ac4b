package refine

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// hubs keeps a row of links to all k parts for each vertex that has twice as many
// arcs. Rating a hub then costs k and not its degree, which matters since some
// neighbour of a hub is always moving. The rows take at most 4 bytes an arc.
type hubs struct {
	members bitset
	before  []int32 // by word of members: the hubs in earlier words
	rows    []int64
	k       int
}

func newHubs(g *graph.Graph, k, threads int) hubs {
	const leastDegree = 64
	h := hubs{members: newBitset(g.Vertices()), k: k}
	h.before = make([]int32, len(h.members))
	parallel.For(threads, g.Vertices(), 8*parallel.Grain, func(_, lo, hi int) {
		for v := int32(lo); v < int32(hi); v++ {
			if g.Degree(v) >= max(2*k, leastDegree) {
				h.members.add(v)
				h.before[v>>6]++
			}
		}
	})
	h.rows = pages.Dirty[int64](int(parallel.PrefixSum(h.before)) * k)
	return h
}

func (h *hubs) has(v int32) bool { return h.members.has(v) }

// number is the place of hub v among the hubs.
func (h *hubs) number(v int32) int32 {
	return h.before[v>>6] + int32(bits.OnesCount64(h.members[v>>6]&(1<<(v&63)-1)))
}

func (h *hubs) row(v int32) []int64 { return h.rows[int(h.number(v))*h.k:][:h.k] }

// update tells hub v that a neighbour across an edge of that weight has moved.
func (h *hubs) update(v, from, to int32, weight int64) {
	row := h.row(v)
	row[from] -= weight
	row[to] += weight
}

// record fills the row of v, if it is a hub.
func (h *hubs) record(v int32, l *links.Links) {
	if h.has(v) {
		row := h.row(v)
		clear(row)
		for _, part := range l.Parts() {
			row[part] = l.To(part)
		}
	}
}
