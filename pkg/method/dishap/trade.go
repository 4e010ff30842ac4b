package dishap

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/internal/queue"
)

// None stands for the second vertex of a single move.
const None = -1

// A Deal moves one vertex to the other part of its meeting, or swaps two.
type Deal struct {
	Gain          int64
	First, Second int32
}

// A Floor is the vertices at one meeting.
type Floor struct {
	// Graph holds their weights, and the edges among them.
	Graph *graph.Graph
	// Sides holds 0 for a vertex of the low part and 1 for one of the high part.
	Sides []int32
	Gains []int64
	// Room holds, by column and side, the weight that a side may gain.
	Room balance.Loads

	queues [2]*queue.Queue
}

// Trade returns the deals that lower the cut, in the order that it makes them: the
// best single move while there is room, and else the best swap. A vertex moves
// once. It uses up Gains and Room.
func (f *Floor) Trade() []Deal {
	f.queues = [2]*queue.Queue{queue.New(len(f.Sides)), queue.New(len(f.Sides))}
	for v, side := range f.Sides {
		f.queues[side].Set(int32(v), float64(f.Gains[v]))
	}
	var deals []Deal
	for v := f.best(); v != None && f.Gains[v] > 0; v = f.best() {
		f.queues[f.Sides[v]].Pop()
		f.cross(v, 1)
		if f.fits() {
			deals = append(deals, Deal{f.Gains[v], v, None})
		} else if partner := f.partner(v); partner != None {
			deals = append(deals, Deal{f.Gains[v] + f.Gains[partner], v, partner})
		} else {
			f.cross(v, -1)
		}
	}
	return deals
}

// partner moves the best vertex of the other side against v, if the swap gains and
// fits. The gains already count v as moved, and so an edge between the two.
func (f *Floor) partner(v int32) int32 {
	other := 1 - f.Sides[v]
	u := f.top(other)
	if u == None || f.Gains[v]+f.Gains[u] <= 0 {
		return None
	}
	f.queues[other].Pop()
	if f.cross(u, 1); f.fits() {
		return u
	}
	f.cross(u, -1)
	f.queues[other].Set(u, float64(f.Gains[u]))
	return None
}

func (f *Floor) best() int32 {
	low, high := f.top(0), f.top(1)
	if low == None || high != None && f.Gains[high] > f.Gains[low] {
		return high
	}
	return low
}

func (f *Floor) top(side int32) int32 {
	if f.queues[side].Len() == 0 {
		return None
	}
	v, _ := f.queues[side].Top()
	return v
}

// cross books v as moved, or with a sign of -1 takes that back.
func (f *Floor) cross(v int32, sign int64) {
	side := f.Sides[v]
	for column, room := range f.Room {
		weight := sign * f.Graph.WeightColumn(column).At(int(v))
		room[side] += weight
		room[1-side] -= weight
	}
	targets, weights := f.Graph.Arcs(v)
	for i, u := range targets {
		change := 2 * sign * weights.At(i)
		if f.Sides[u] != side {
			change = -change
		}
		if waiting := f.queues[f.Sides[u]]; waiting.Has(u) {
			f.Gains[u] += change
			waiting.Set(u, float64(f.Gains[u]))
		}
	}
}

func (f *Floor) fits() bool {
	for _, room := range f.Room {
		if min(room[0], room[1]) < 0 {
			return false
		}
	}
	return true
}
