package dishap

import (
	"cmp"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A round is one round of meetings in memory.
type round struct {
	method.Problem
	pairing Pairing
	parts   []int32
	bids    []Bid
	// By vertex: the number of its meeting, and its index among those there.
	pairOf, indices []int32
}

// newRound takes every vertex's bid, and weighs the cut.
func newRound(p method.Problem, pairing Pairing, parts, sliceOf []int32) (*round, int64) {
	r := &round{Problem: p, pairing: pairing, parts: parts, bids: make([]Bid, len(parts))}
	cut := parallel.Sum(p.Threads, len(parts), max(parallel.Grain, p.K()), func(_, lo, hi int) (cut int64) {
		sums := links.New(p.K())
		for v := lo; v < hi; v++ {
			targets, weights := p.Graph.Arcs(int32(v))
			sums.Gather(targets, weights, parts)
			r.bids[v] = pairing.Bid(int64(v), parts[v], int64(sliceOf[v]), sums)
			cut += weights.Sum(len(targets)) - sums.To(parts[v])
		}
		return cut
	})
	return r, cut / 2
}

// trade returns the parts after the round's moves.
func (r *round) trade() []int32 {
	room := balance.LoadsOf(r.Graph, r.parts, r.K())
	for column, limits := range r.Limits {
		for part, limit := range limits {
			room[column][part] = limit - room[column][part]
		}
	}
	return r.pairing.TradeAll(r.Graph, r.bids, room, room, r.Threads)
}

// TradeAll runs Trade on every pair of slices among the vertices of g, which made those bids,
// and returns their parts. The pairs plan with the whole graph's room. Their moves are
// admitted, the best first, within share, which they use up.
func (p Pairing) TradeAll(g *graph.Graph, bids []Bid, room, share balance.Loads, threads int) []int32 {
	r := &round{Problem: method.Problem{Graph: g, Limits: room, Threads: threads}, pairing: p, bids: bids}
	starts, members := r.groupByPair()
	parts, admission := make([]int32, len(bids)), Admission{share, make([]int64, p.K)}
	for v, bid := range bids {
		parts[v] = bid.From
		admission.vertices[bid.From]++
	}
	byPair := make([][]Move, len(starts)-1)
	parallel.Each(r.Threads, len(byPair), func(_, pair int) {
		present := members[starts[pair]:starts[pair+1]]
		g, bids := r.gather(present)
		byPair[pair] = r.pairing.Trade(g, bids, room)
		for i := range byPair[pair] {
			move := &byPair[pair][i]
			if move.First = present[move.First]; move.Second != None {
				move.Second = present[move.Second]
			}
		}
	})
	moves := slices.Concat(byPair...)
	slices.SortFunc(moves, func(a, b Move) int { return cmp.Or(cmp.Compare(b.Gain, a.Gain), cmp.Compare(a.First, b.First)) })
	net := make([]int64, len(room))
	for _, move := range moves {
		bid, swap := r.bids[move.First], move.Second != None
		if admission.Admit(bid.From, bid.To, move.Net(r.Graph, net), swap) {
			if parts[move.First] = bid.To; swap {
				parts[move.Second] = bid.From
			}
		}
	}
	return parts
}

// groupByPair numbers the meetings, and lists their vertices as parallel.Group does.
func (r *round) groupByPair() (starts, members []int32) {
	n := len(r.bids)
	members, keys := coarsen.Singletons(n), make([]int32, n)
	sortBy := func(values int64, key func(SlicePair) int32) {
		for i, v := range members {
			keys[i] = key(r.bids[v].SlicePair)
		}
		_, order := parallel.Group(1, keys, int(values))
		members = coarsen.Project(members, order, r.Threads)
	}
	sortBy(r.pairing.Slices, func(m SlicePair) int32 { return int32(m.Slice) })
	sortBy(r.pairing.K, func(m SlicePair) int32 { return m.High })
	sortBy(r.pairing.K, func(m SlicePair) int32 { return m.Low })
	r.pairOf, r.indices = keys, make([]int32, n)
	for i, v := range members {
		if i == 0 || r.bids[v].SlicePair != r.bids[members[i-1]].SlicePair {
			starts = append(starts, int32(i))
		}
		r.pairOf[v], r.indices[v] = int32(len(starts)-1), int32(i)-starts[len(starts)-1]
	}
	return append(starts, int32(n)), members
}

// gather returns the graph and the bids of the vertices of one meeting.
func (r *round) gather(present []int32) (*graph.Graph, []Bid) {
	g := &graph.Graph{Offsets: make([]int64, 1, len(present)+1), VertexWeights: make([][]int64, len(r.Limits))}
	bids := make([]Bid, 0, len(present))
	for _, v := range present {
		targets, weights := r.Graph.Arcs(v)
		for i, u := range targets {
			if r.pairOf[u] == r.pairOf[v] {
				g.Targets, g.EdgeWeights = append(g.Targets, r.indices[u]), append(g.EdgeWeights, weights.At(i))
			}
		}
		g.Offsets = append(g.Offsets, int64(len(g.Targets)))
		for column, sizes := range g.VertexWeights {
			g.VertexWeights[column] = append(sizes, r.Graph.WeightColumn(column).At(int(v)))
		}
		bids = append(bids, r.bids[v])
	}
	return g, bids
}
