package piece

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// Local renumbers the piece for code that works on a graph.Graph. The piece's
// own vertices come first and in order. After them come the ghosts, the
// neighbours that lie elsewhere: they are targets of arcs, but beyond
// g.Vertices(). numbers holds the number in the whole graph of both kinds, ready
// for a Gather.
func (p *Piece) Local() (g *graph.Graph, numbers []int64) {
	var locals Numbering
	for _, vertex := range p.Vertices {
		locals.Of(vertex)
	}
	g = &graph.Graph{Offsets: p.Offsets, Targets: make([]int32, len(p.Targets)), EdgeWeights: p.Weights}
	for i, target := range p.Targets {
		g.Targets[i] = locals.Of(target)
	}
	return g, locals.Values
}

// A Numbering numbers values 0, 1, 2... in the order that it first meets them.
type Numbering struct {
	// Values holds the values met so far, by number.
	Values []int64
	slots  []int32 // a hash table of numbers plus 1, at most two thirds full
}

// Of is the number of value.
func (n *Numbering) Of(value int64) int32 {
	if 3*len(n.Values) >= 2*len(n.slots) {
		n.slots = pages.Make[int32](max(2*len(n.slots), 1024))
		for number, known := range n.Values {
			*n.slot(known) = int32(number) + 1
		}
	}
	slot := n.slot(value)
	if *slot == 0 {
		n.Values = append(n.Values, value)
		*slot = int32(len(n.Values))
	}
	return *slot - 1
}

func (n *Numbering) slot(value int64) *int32 {
	mask := uint64(len(n.slots) - 1)
	at := uint64(value) * 0x9e3779b97f4a7c15 >> bits.LeadingZeros64(mask)
	for n.slots[at] != 0 && n.Values[n.slots[at]-1] != value {
		at = (at + 1) & mask
	}
	return &n.slots[at]
}

// Reset forgets all values, and keeps the memory.
func (n *Numbering) Reset() {
	n.Values = n.Values[:0]
	clear(n.slots)
}
