package vertexcut

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// A Machine is one of Aweto's k machines. Each places the favourite vertices that
// hash to it, and knows only what it has sent itself.
type Machine struct {
	seed       uint64
	sent       []int64 // edges, by part
	neighbours []int64 // of the vertex at hand, by the part that they hash to
}

// NewMachine returns a machine that has sent nothing to its k parts.
func NewMachine(k int, seed uint64) *Machine {
	return &Machine{seed: seed, sent: make([]int64, k), neighbours: make([]int64, k)}
}

// See counts one neighbour of the vertex at hand.
func (m *Machine) See(neighbour int64) { m.neighbours[hashing.Part(m.seed, neighbour, len(m.sent))]++ }

// Send picks the part for the vertex at hand, among those that hasRoom allows, or
// returns hyper.Unplaced. A tie goes to the first part from home on.
func (m *Machine) Send(home int32, hasRoom func(part int32) bool) int32 {
	best, bestScore, edges := int32(hyper.Unplaced), 0.0, int64(0)
	for i := range len(m.sent) {
		part := int32((int(home) + i) % len(m.sent))
		score := hyper.Score(m.neighbours[part], m.sent[part])
		if (best == hyper.Unplaced || score > bestScore) && hasRoom(part) {
			best, bestScore = part, score
		}
		edges += m.neighbours[part]
	}
	clear(m.neighbours)
	if best != hyper.Unplaced {
		m.sent[best] += edges
	}
	return best
}

// placeByAweto runs the machines one after another, which needs the memory of one.
// Before them all come the nodes that might find no room later.
func placeByAweto(ctx context.Context, p *hyper.Placement, seed uint64, firstNet int64) {
	homes := make([]int32, p.Nodes())
	for v := range homes {
		homes[v] = hashing.Part(^seed, int64(v), p.K())
	}
	_, byHome := coarsen.Members(homes, p.K())
	var machine *Machine
	current := int32(-1)
	for _, v := range p.HeavyFirst(byHome) {
		if homes[v] != current {
			if ctx.Err() != nil {
				return
			}
			machine, current = NewMachine(p.K(), seed), homes[v]
		}
		for _, net := range p.Nets.Of(v) {
			machine.See(firstNet + int64(net))
		}
		p.Move(v, machine.Send(current, func(part int32) bool { return p.Fits(v, part) }))
	}
}
