package vertexcut

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// A Machine is one of Aweto's k machines. Each places the favourite vertices that
// hash to it, and knows only what it has sent itself.
type Machine struct {
	seed       uint64
	k          int
	sent       *links.Links // edges, by part
	neighbours *links.Links // of the vertex at hand, by the part that they hash to
	scanned    int          // where the last look for a part without neighbours ended
}

// NewMachine returns a machine that has sent nothing to its k parts.
func NewMachine(k int, seed uint64) *Machine {
	return &Machine{seed: seed, k: k, sent: links.New(k), neighbours: links.New(k)}
}

// See counts one neighbour of the vertex at hand.
func (m *Machine) See(neighbour int64) { m.neighbours.Add(hashing.Part(m.seed, neighbour, m.k), 1) }

// Send picks the part for the vertex at hand, among those that hasRoom allows, or
// returns hyper.Unplaced. A tie goes to the first part from home on. So that time
// does not grow with k, the parts without a neighbour take turns at being considered.
func (m *Machine) Send(home int32, hasRoom func(part int32) bool) int32 {
	const mostScanned = 128
	best, bestScore, edges := int32(hyper.Unplaced), 0.0, int64(0)
	after := func(part int32) int { return (int(part-home) + m.k) % m.k }
	consider := func(part int32) {
		score := hyper.Score(m.neighbours.To(part), m.sent.To(part))
		if (best == hyper.Unplaced || score > bestScore || score == bestScore && after(part) < after(best)) && hasRoom(part) {
			best, bestScore = part, score
		}
	}
	for _, part := range m.neighbours.Parts() {
		consider(part)
		edges += m.neighbours.To(part)
	}
	for i := 0; i < m.k && (i < mostScanned || best == hyper.Unplaced); i++ {
		consider(int32(m.scanned))
		if m.scanned++; m.scanned == m.k {
			m.scanned = 0
		}
	}
	if m.neighbours.Clear(); best != hyper.Unplaced {
		m.sent.Add(best, edges)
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
	_, byHome := parallel.Group(1, homes, p.K())
	machine, current := NewMachine(p.K(), seed), int32(-1)
	for _, v := range p.HeavyFirst(byHome) {
		if homes[v] != current {
			if ctx.Err() != nil {
				return
			}
			machine.sent.Clear()
			current = homes[v]
		}
		for _, net := range p.Nets.Of(v) {
			machine.See(firstNet + int64(net))
		}
		p.Move(v, machine.Send(current, func(part int32) bool { return p.Fits(v, part) }))
	}
}
