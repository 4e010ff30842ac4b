// Package refine improves a partition by moving vertices, and brings one within
// its limits. Every result is the same on any number of threads: threads only
// read the partition and propose moves, and one of them makes the moves, in order.
//
// It serves Sunder's own binaries and is not a stable API.
package refine

import (
	"cmp"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A State is a partition under refinement. It keeps its cut, its loads and the
// gain of each vertex up to date as vertices move, in memory that does not grow with k.
type State struct {
	method.Problem
	parts  []int32
	scales *balance.Scales
	counts []int32 // by part: its vertices
	moves  int64   // away from Previous
	// price is what one move away from Previous must gain. It acts as an edge from
	// each vertex to its old part, and cost is the cut with those edges.
	price float64
	cost  int64
	work  int64 // in arcs visited, roughly

	ratings  []rating
	hubs     hubs
	boundary bitset // holds at least every vertex with an edge into another part
	journal  []move // since the last checkpoint
	links    []*links.Links
	random   *random.Source
	evictor  *evictor
}

// A rating is what a vertex has to lose and to win by moving.
type rating struct {
	inner int64 // edge weight into its own part
	// outer is the edge weight into target, the best other part. Once a neighbour has
	// moved the rating is stale: outer is only an upper bound, and target a guess.
	outer  int64
	target int32
	stale  bool
}

func (r *rating) gain() int64 { return r.outer - r.inner }

// A move names a vertex and a part: where it is to go or, in the journal, where it was.
type move struct{ vertex, part int32 }

const nowhere = -1

// New takes over parts, in which fixed vertices must be in place. Each move away
// from p.Previous is charged at price, in edge weight.
func New(p method.Problem, parts []int32, price float64) *State {
	n := len(parts)
	p.Threads = max(p.Threads, 1)
	s := &State{
		Problem: p, parts: parts, scales: balance.NewScales(p.Graph, parts, p.Limits), counts: make([]int32, p.K()),
		moves: p.Moves(parts), price: price, ratings: pages.Make[rating](n), boundary: newBitset(n),
		hubs: newHubs(p.Graph, p.K()), links: make([]*links.Links, p.Threads), random: random.New(random.Hash(p.Seed, n)),
	}
	for _, part := range parts {
		s.counts[part]++
	}
	s.cost = parallel.Sum(p.Threads, n, s.grain(), func(worker, lo, hi int) (twice int64) {
		l := s.linksOf(worker)
		for v := int32(lo); v < int32(hi); v++ {
			targets, weights := p.Graph.Arcs(v)
			l.Gather(targets, weights, parts)
			s.hubs.record(v, l)
			s.addHome(l, v)
			s.rateBy(l, v)
			if s.ratings[v].target == nowhere {
				continue
			}
			s.boundary.add(v)
			for _, part := range l.Parts() {
				twice += l.To(part)
			}
			twice -= s.ratings[v].inner
			if price > 0 && p.Previous[v] != parts[v] {
				twice += s.homesickness(v)
			}
		}
		return twice
	}) / 2
	return s
}

// A Score ranks partitions of one problem.
type Score struct {
	// ExtraMoves is how far the moves exceed the budget.
	ExtraMoves int64
	Overload   float64
	Cut        int64
}

// Better reports whether s is nearer to the constraints than other, or as near with less cut.
func (s Score) Better(other Score) bool {
	return cmp.Or(cmp.Compare(s.ExtraMoves, other.ExtraMoves), cmp.Compare(s.Overload, other.Overload), cmp.Compare(s.Cut, other.Cut)) < 0
}

// Score ranks the present partition. Its cut includes the price of the moves.
func (s *State) Score() Score {
	return Score{max(s.moves-s.MaxMoves, 0), s.scales.Overload(), s.cost}
}

// grain is the number of vertices that make a thread's chunk of work. It fills
// whole words of a bitset.
func (s *State) grain() int {
	const arcs = 1 << 14
	return 64 * (1 + arcs/64*len(s.parts)/(len(s.parts)+len(s.Graph.Targets)+1))
}

func (s *State) linksOf(worker int) *links.Links {
	if s.links[worker] == nil {
		s.links[worker] = links.New(s.K())
	}
	return s.links[worker]
}

// gather finds the links of v.
func (s *State) gather(l *links.Links, v int32) {
	if s.hubs.has(v) {
		l.Set(s.hubs.row(v))
	} else {
		targets, weights := s.Graph.Arcs(v)
		l.Gather(targets, weights, s.parts)
	}
	s.addHome(l, v)
}

// addHome counts the edge that stands for the price of a move.
func (s *State) addHome(l *links.Links, v int32) {
	if s.price > 0 && s.Previous[v] != method.Free {
		l.Add(s.Previous[v], s.homesickness(v))
	}
}

// homesickness is the price of moving v from its old part, rounded up or down by
// lot so that prices below the weight of one edge still count.
func (s *State) homesickness(v int32) int64 {
	if s.Previous[v] == method.Free {
		return 0
	}
	return int64(s.price*float64(s.MoveCosts.At(int(v))) + random.Fraction(random.Hash(s.Seed, v)))
}

// rate makes the rating of v exact.
func (s *State) rate(l *links.Links, v int32) {
	s.gather(l, v)
	s.rateBy(l, v)
}

func (s *State) rateBy(l *links.Links, v int32) {
	own, outer, target := s.parts[v], int64(0), int32(nowhere)
	for _, part := range l.Parts() {
		if weight := l.To(part); weight > outer && part != own {
			outer, target = weight, part
		}
	}
	r := &s.ratings[v]
	r.inner, r.outer, r.target, r.stale = l.To(own), outer, target, false
}

// toll is the change in the number of moves if v goes from one part to another.
func (s *State) toll(v, from, to int32) int64 {
	switch {
	case s.Previous == nil:
		return 0
	case s.Previous[v] == from:
		return s.MoveCosts.At(int(v))
	case s.Previous[v] == to:
		return -s.MoveCosts.At(int(v))
	}
	return 0
}

// affordable reports whether the budget allows v to go to a part.
func (s *State) affordable(v, to int32) bool {
	return s.toll(v, s.parts[v], to) <= max(s.MaxMoves-s.moves, 0)
}

// move puts v in another part, and notes that in the journal.
func (s *State) move(v, to int32) {
	s.journal = append(s.journal, move{v, s.parts[v]})
	s.shift(v, to)
}

// checkpoint makes the moves so far final.
func (s *State) checkpoint() { s.journal = s.journal[:0] }

// rollBack undoes all but the first so many moves since the checkpoint.
func (s *State) rollBack(kept int) {
	for i := len(s.journal) - 1; i >= kept; i-- {
		s.shift(s.journal[i].vertex, s.journal[i].part)
	}
	s.journal = s.journal[:kept]
}

func (s *State) shift(v, to int32) {
	parts, ratings, from := s.parts, s.ratings, s.parts[v]
	var inner, elsewhere int64
	targets, weights := s.Graph.Arcs(v)
	for i, u := range targets {
		weight, r := weights.At(i), &ratings[u]
		// Masks stand in for branches on the neighbour's part, which would often be mispredicted.
		joined, left := weight&equalMask(parts[u], to), weight&equalMask(parts[u], from)
		r.inner += joined - left
		r.outer = min(r.outer+weight-joined, mostWeight)
		r.stale = true
		inner, elsewhere = inner+joined, elsewhere+weight-joined
		s.boundary.add(u)
		if s.hubs.has(u) {
			row := s.hubs.row(u)
			row[from] -= weight
			row[to] += weight
		}
	}
	if s.price > 0 && s.Previous[v] == to {
		inner += s.homesickness(v)
	} else if s.price > 0 {
		elsewhere += s.homesickness(v)
	}
	s.work += 2 * int64(len(targets)+4)
	r := &ratings[v]
	s.cost += r.inner - inner
	r.inner, r.outer, r.target, r.stale = inner, min(max(r.outer, r.inner), elsewhere), from, true
	s.boundary.add(v)
	s.moves += s.toll(v, from, to)
	s.scales.Move(v, from, to)
	s.counts[from]--
	s.counts[to]++
	parts[v] = to
}

// mostWeight exceeds the weight of all edges, and keeps an upper bound from overflowing.
const mostWeight = 1 << 62

// equalMask has all bits set if a == b, and else none.
func equalMask(a, b int32) int64 { return (int64(a^b) - 1) >> 63 }

// sample visits a random vertex in every stride, unless it is fixed. That makes
// about 2 sqrt(n/k) vertices of each part.
func (s *State) sample(visit func(v int32)) (stride int) {
	stride = 1 + int(math.Sqrt(float64(len(s.parts)/s.K())))/2
	for lo := 0; lo+stride <= len(s.parts); lo += stride {
		if v := int32(lo + s.random.Below(stride)); !s.Pinned(v) {
			visit(v)
		}
	}
	return stride
}

// collect runs find on chunks of the vertices, and joins what it appends, in order.
func collect[T any](s *State, chunks *[][]T, find func(worker, lo, hi int, found []T) []T) {
	grain := s.grain()
	if *chunks == nil {
		*chunks = make([][]T, parallel.Chunks(len(s.parts), grain))
	}
	parallel.For(s.Threads, len(s.parts), grain, func(worker, lo, hi int) {
		(*chunks)[lo/grain] = find(worker, lo, hi, (*chunks)[lo/grain][:0])
	})
}

// bestFit is the part, other than from, that v has most links to and fits, or
// nowhere. Ties go to the part with more room.
func bestFit(l *links.Links, scales *balance.Scales, v, from int32) int32 {
	best, most := int32(nowhere), int64(0)
	for _, part := range l.Parts() {
		weight := l.To(part)
		if weight >= most && part != from && scales.Fits(v, part) && (weight > most || scales.Room(part) > scales.Room(best)) {
			best, most = part, weight
		}
	}
	return best
}
