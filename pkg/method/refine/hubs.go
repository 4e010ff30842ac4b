package refine

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// hubs keeps a row of links to all k parts for each vertex that has more arcs than
// that. Rating a hub then costs k and not its degree, which matters since some
// neighbour of a hub is always moving. The rows take at most 8 bytes an arc.
type hubs struct {
	members bitset
	before  []int32 // by word of members: the hubs in earlier words
	rows    []int64
	k       int
	degree  int // the least that makes a hub
	count   int
}

func newHubs(g *graph.Graph, k int) hubs {
	const leastDegree = 32
	h := hubs{members: newBitset(g.Vertices()), k: k, degree: max(k, leastDegree)}
	h.before = make([]int32, len(h.members))
	for v := range int32(g.Vertices()) {
		if v&63 == 0 {
			h.before[v>>6] = int32(h.count)
		}
		if g.Degree(v) >= h.degree {
			h.members.add(v)
			h.count++
		}
	}
	h.rows = pages.Make[int64](h.count * k)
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
		for _, part := range l.Parts() {
			row[part] = l.To(part)
		}
	}
}
