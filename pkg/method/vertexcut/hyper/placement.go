package hyper

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/queue"
)

// Unplaced is the part of a node that has none yet.
const Unplaced = -1

// A Placement gives parts to nodes, and keeps count of each net's pins by part.
type Placement struct {
	*Hypergraph
	// Parts is by node, and Loads by part. Move keeps both in step with the copies.
	Parts []int32
	Loads []int64
	// Limit is the most that a part may weigh.
	Limit int64

	// A net has min(size, k) slots, so that memory follows the edges whatever k is.
	// Its copies come first, behind a header whose Part is their number and whose
	// Pins is the net's cost. More than fewCopies are kept in the order of their parts.
	slots  []Copy
	starts []int64      // by net: where its header is
	byLoad *queue.Queue // the parts, lightest first
}

// A Copy is a net's presence in one part.
type Copy struct{ Part, Pins int32 }

// NewPlacement starts from the given parts, or with every node unplaced if they are nil.
func NewPlacement(h *Hypergraph, k int, limit int64, parts []int32) *Placement {
	p := &Placement{Hypergraph: h, Parts: parts, Loads: make([]int64, k), Limit: limit, byLoad: queue.New(k)}
	if parts == nil {
		p.Parts = slices.Repeat([]int32{Unplaced}, h.Nodes())
	}
	p.starts = pages.Make[int64](len(h.Sizes))
	var slots int64
	for net, size := range h.Sizes {
		p.starts[net] = slots
		slots += 1 + int64(min(int(size), k))
	}
	p.slots = pages.Make[Copy](int(slots))
	for net, start := range p.starts {
		p.slots[start].Pins = h.Cost(int32(net))
	}
	for v, part := range parts {
		if part != Unplaced {
			p.Loads[part] += h.Weights[v]
			for _, net := range h.Nets.Of(int32(v)) {
				p.AddPins(net, part, 1)
			}
		}
	}
	for part := int32(k) - 1; part >= 0; part-- {
		p.SetLoad(part, p.Loads[part])
	}
	return p
}

// K is the number of parts.
func (p *Placement) K() int { return len(p.Loads) }

// SetLoad says what a part weighs, with the nodes that lie outside the hypergraph.
func (p *Placement) SetLoad(part int32, load int64) {
	p.Loads[part] = load
	p.byLoad.Set(part, -float64(load))
}

// Lightest is the part with the most room.
func (p *Placement) Lightest() int32 {
	part, _ := p.byLoad.Top()
	return part
}

// Fits reports whether v, which is not in the part, may join it.
func (p *Placement) Fits(v, part int32) bool { return p.Loads[part]+p.Weights[v] <= p.Limit }

// Move takes v to a part, or to Unplaced.
func (p *Placement) Move(v, to int32) {
	if from := p.Parts[v]; from != Unplaced {
		p.SetLoad(from, p.Loads[from]-p.Weights[v])
		for _, net := range p.Nets.Of(v) {
			p.AddPins(net, from, -1)
		}
	}
	if p.Parts[v] = to; to != Unplaced {
		p.SetLoad(to, p.Loads[to]+p.Weights[v])
		for _, net := range p.Nets.Of(v) {
			p.AddPins(net, to, 1)
		}
	}
}

// AddPins changes the count of a net's pins in a part. Callers use it for pins
// that lie outside the hypergraph.
func (p *Placement) AddPins(net, part, pins int32) {
	start := p.starts[net]
	header := &p.slots[start]
	copies := p.slots[start+1:][:header.Part]
	if len(copies) > fewCopies {
		header.Part = int32(len(addSorted(copies, part, pins)))
		return
	}
	for i := range copies {
		if copies[i].Part != part {
			continue
		}
		if copies[i].Pins += pins; copies[i].Pins == 0 {
			header.Part--
			copies[i] = copies[header.Part]
		}
		return
	}
	header.Part++
	if copies = append(copies, Copy{part, pins}); len(copies) > fewCopies {
		slices.SortFunc(copies, func(a, b Copy) int { return int(a.Part - b.Part) })
	}
}

// Copies returns a view of a net's copies, in no promised order.
func (p *Placement) Copies(net int32) []Copy {
	start := p.starts[net]
	return p.slots[start+1:][:p.slots[start].Part]
}

// Mirrors counts the copies beyond each net's first.
func (p *Placement) Mirrors() int64 {
	var mirrors int64
	for _, start := range p.starts {
		header := p.slots[start]
		mirrors += int64(max(header.Part-1, 0)) * int64(header.Pins)
	}
	return mirrors
}
