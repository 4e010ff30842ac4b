package dishap

import (
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// None stands for the second vertex of a single move.
const None = -1

// A Move moves one vertex to the other part of its meeting, or swaps two.
type Move struct {
	Gain          int64
	First, Second int32
}

// Net fills net with the weight that leaves the first vertex's part, by column.
func (d Move) Net(g *graph.Graph, net []int64) []int64 {
	for column := range net {
		weights := g.WeightColumn(column)
		if net[column] = weights.At(int(d.First)); d.Second != None {
			net[column] -= weights.At(int(d.Second))
		}
	}
	return net
}

// Trade holds the meeting of the vertices of g, which made those bids; arcs that lead
// past them are ignored. room is each part's limit less its load.
//
// It returns the deals that lower the cut, in the order that it makes them: the best
// single move while there is room, and else the best swap. A vertex moves once.
func (p Pairing) Trade(g *graph.Graph, bids []Bid, room balance.Loads) []Move {
	f := exchange{
		g: g, sides: make([]uint8, len(bids)), gains: make([]int64, len(bids)),
		queues: [2]*queue.Queue{queue.New(len(bids)), queue.New(len(bids))},
	}
	for _, left := range room {
		f.room = append(f.room, [2]int64{p.allowance(left[bids[0].From]), p.allowance(left[bids[0].To])})
	}
	for v, bid := range bids {
		if f.gains[v] = bid.Gain; bid.From != bids[0].From {
			f.sides[v] = 1
		}
		f.queues[f.sides[v]].Set(int32(v), float64(bid.Gain))
	}
	var moves []Move
	for v := f.best(); v != None && f.gains[v] > 0; v = f.best() {
		f.queues[f.sides[v]].Pop()
		f.cross(v, 1)
		if f.fits() {
			moves = append(moves, Move{f.gains[v], v, None})
		} else if partner := f.partner(v); partner != None {
			moves = append(moves, Move{f.gains[v] + f.gains[partner], v, partner})
		} else {
			f.cross(v, -1)
		}
	}
	return moves
}

// allowance is the room of a part that one meeting may plan with. That is more than
// an even share, as most meetings leave theirs unused; the Admission has the last word.
func (p Pairing) allowance(room int64) int64 {
	const overbooking = 4
	sharers := max((p.K-1)*p.Slices/overbooking, 1)
	return (max(room, 0) + sharers - 1) / sharers
}

// A exchange is a meeting under way. Its two parts are the sides 0 and 1.
type exchange struct {
	g      *graph.Graph
	sides  []uint8 // by vertex, as it came
	gains  []int64
	queues [2]*queue.Queue // of the vertices that may still move
	room   [][2]int64      // by column, then by side
}

// partner moves the best vertex of the other side against v, if the swap gains and
// fits. The gains already count v as moved, and so an edge between the two.
func (f *exchange) partner(v int32) int32 {
	other := 1 - f.sides[v]
	u := f.top(other)
	if u == None || f.gains[v]+f.gains[u] <= 0 {
		return None
	}
	f.queues[other].Pop()
	if f.cross(u, 1); f.fits() {
		return u
	}
	f.cross(u, -1)
	f.queues[other].Set(u, float64(f.gains[u]))
	return None
}

func (f *exchange) best() int32 {
	v, u := f.top(0), f.top(1)
	if v == None || u != None && f.gains[u] > f.gains[v] {
		return u
	}
	return v
}

func (f *exchange) top(side uint8) int32 {
	if f.queues[side].Len() == 0 {
		return None
	}
	v, _ := f.queues[side].Top()
	return v
}

// cross books v as moved, or with a sign of -1 takes that back.
func (f *exchange) cross(v int32, sign int64) {
	side := f.sides[v]
	for column := range f.room {
		weight := sign * f.g.WeightColumn(column).At(int(v))
		f.room[column][side] += weight
		f.room[column][1-side] -= weight
	}
	targets, weights := f.g.Arcs(v)
	for i, u := range targets {
		if int(u) >= len(f.sides) || !f.queues[f.sides[u]].Has(u) {
			continue
		}
		if f.sides[u] == side {
			f.gains[u] += 2 * sign * weights.At(i)
		} else {
			f.gains[u] -= 2 * sign * weights.At(i)
		}
		f.queues[f.sides[u]].Set(u, float64(f.gains[u]))
	}
}

func (f *exchange) fits() bool {
	for _, room := range f.room {
		if min(room[0], room[1]) < 0 {
			return false
		}
	}
	return true
}
