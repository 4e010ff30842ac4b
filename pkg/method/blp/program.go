package blp

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/queue"
)

// grant solves the paper's linear program: the applications of most total gain
// after which each part's load lies between least and most, or no further outside
// them than it was. They must come by pair of parts, the highest rate first.
//
// The gain of a pair is concave in the weight that moves, so the program is a
// minimum-cost flow on the parts and needs no general solver. All applications
// are granted first, and the weight that breaks a bound is then sent back along
// the paths that lose least gain.
func grant(ctx context.Context, applications []application, loads, least, most []int64) ([]application, error) {
	n := newNetwork(applications, loads, least, most)
	for node := range n.excess {
		for n.excess[node] > 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			n.relieve(int32(node))
		}
	}
	var granted []application
	for _, c := range n.arcs {
		flow := c.flow()
		for _, a := range c.applications {
			if flow -= a.weight; flow >= 0 || a.weight == 0 {
				granted = append(granted, a)
			}
		}
	}
	return granted, nil
}

// A network has a node for each part, and a last one to which the parts hand
// their final loads.
type network struct {
	arcs     []*arc
	touching [][]*arc // by node
	excess   []int64  // by node: what flows in, less what flows out

	// Of Dijkstra's search. Potentials keep every open cost at 0 or more.
	potentials []float64
	via        []*arc
	settled    []bool
	cursors    []int // by node: the place in touching where a scan starts
	frontier   *queue.Queue
}

func newNetwork(applications []application, loads, least, most []int64) *network {
	k := len(loads)
	n := &network{
		touching: make([][]*arc, k+1), excess: append(append([]int64(nil), loads...), 0),
		potentials: make([]float64, k+1), via: make([]*arc, k+1), settled: make([]bool, k+1),
		cursors: make([]int, k+1), frontier: queue.New(k + 1),
	}
	for len(applications) > 0 {
		c := fullArc(applications)
		n.connect(c)
		applications = applications[len(c.applications):]
	}
	for part, load := range loads {
		lowest, highest := min(least[part], load), max(most[part], load)
		c := &arc{from: int32(part), to: int32(k), segments: []segment{{width: highest - lowest}}}
		c.filled = min(max(n.excess[part], lowest), highest) - lowest
		n.excess[part] -= lowest
		n.excess[k] += lowest - load
		n.connect(c)
	}
	return n
}

func (n *network) connect(c *arc) {
	n.arcs = append(n.arcs, c)
	n.touching[c.from], n.touching[c.to] = append(n.touching[c.from], c), append(n.touching[c.to], c)
	n.excess[c.from] -= c.flow()
	n.excess[c.to] += c.flow()
}

// relieve sends what it can of source's excess along one cheapest path.
func (n *network) relieve(source int32) {
	sink := n.search(source)
	amount := min(n.excess[source], -n.excess[sink])
	for node := sink; node != source; node = n.via[node].other(node) {
		room, _ := n.via[node].offer(node)
		amount = min(amount, room)
	}
	for node := sink; node != source; node = n.via[node].other(node) {
		n.via[node].send(node, amount)
	}
	n.excess[source] -= amount
	n.excess[sink] += amount
}

// search returns the nearest node that lacks flow, and leaves the path to it in
// via. There is one, because moving nothing solves the program.
func (n *network) search(source int32) int32 {
	type visit struct {
		node     int32
		distance float64
	}
	var visits []visit
	reach := func(sink int32, key float64) int32 {
		for _, v := range visits {
			n.potentials[v.node] += v.distance + key
			n.settled[v.node] = false
		}
		return sink
	}
	n.frontier.Clear()
	n.frontier.Set(source, 0)
	for {
		node, key := n.frontier.Top()
		if n.frontier.Pop(); n.excess[node] < 0 {
			return reach(node, key)
		}
		n.settled[node], visits = true, append(visits, visit{node, -key})
		// The part of a hub touches all others. Its scan resumes where the last one
		// found a sink, or k searches would each read k arcs.
		for arcs, left := n.touching[node], len(n.touching[node]); left > 0; left-- {
			c := arcs[n.cursors[node]]
			next := c.other(node)
			if room, cost := c.offer(next); room > 0 && !n.settled[next] {
				// Rounding can leave a cost a hair below 0.
				nextKey := key - max(cost+n.potentials[node]-n.potentials[next], 0)
				if !n.frontier.Has(next) || nextKey > n.frontier.Key(next) {
					n.frontier.Set(next, nextKey)
					n.via[next] = c
				}
				if nextKey == key && n.excess[next] < 0 {
					return reach(next, key)
				}
			}
			if n.cursors[node]++; n.cursors[node] == len(arcs) {
				n.cursors[node] = 0
			}
		}
	}
}
