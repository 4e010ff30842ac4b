// Package refine improves a partition by moving vertices, and brings one within
// its limits. Every result is the same on any number of threads: threads propose
// moves, one of them holds those against the bounds in order, and all carry them out.
//
// It serves Sunder's own binaries and is not a stable API.
package refine

import (
	"cmp"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/connect"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A State is a partition under refinement. It keeps its cut, its loads and the
// gain of each vertex up to date as vertices move, in memory that does not grow with k.
type State struct {
	method.Problem
	parts   []int32
	tracker *balance.Tracker
	counts  []int64 // by part: its vertices
	moves   int64   // away from Previous
	// price is what one move away from Previous must gain. It acts as an edge from
	// each vertex to its old part, and cost is the cut with those edges.
	price  float64
	cost   int64
	work   int64 // in arcs visited, roughly
	placed int64 // how often a vertex has changed its part

	objective    objective        // nil for the cut
	connectivity *connect.Checker // nil unless parts must stay connected

	ratings  []rating
	hubs     hubs
	boundary bitset // holds at least every vertex with an edge into another part
	// dormant, during Jet, takes from the boundary the vertices that would lose too much. A neighbour's move puts them back.
	dormant  bitset
	journal  []move // since the last checkpoint
	booked   []move // since the last settle, each with the part that it left
	isBooked bitset
	notices  []notice

	drawn   []scored
	scanned [][]scored
	// interiorBounds holds, for each word of the boundary set, the most gain for weight that a vertex
	// off the boundary can have. On a mesh that rules out nearly all vertices at once.
	interiorBounds []float32

	// By thread.
	links  []*affinities
	drafts []*draft

	random  *random.Source
	refills *queue.Queue // the refiller's, which is empty between its calls
}

const nowhere = -1

// New takes over parts, in which fixed vertices must be in place. Each move away
// from p.Previous is charged at price, in edge weight.
func New(p method.Problem, parts []int32, price float64) *State {
	n := len(parts)
	p.Threads = max(p.Threads, 1)
	s := &State{
		Problem: p, parts: parts, tracker: p.Track(parts), counts: balance.Sums(nil, parts, p.K(), p.Threads),
		moves: p.Moves(parts), price: price, ratings: pages.Dirty[rating](n), boundary: newBitset(n),
		hubs: newHubs(p.Graph, p.K(), p.Threads), isBooked: newBitset(n),
		links: make([]*affinities, p.Threads), drafts: make([]*draft, p.Threads), random: random.New(random.Hash(p.Seed, n)),
	}
	if s.objective = objectiveOf(p, parts); p.Connected {
		s.connectivity = connect.NewChecker(p.Graph)
	}
	s.cost = parallel.Sum(p.Threads, n, s.grain(), func(worker, lo, hi int) (twice int64) {
		for first, end := range arcs.Ranges(p.Graph, lo, hi) {
			twice += s.rateRange(s.linksOf(worker), first, end)
		}
		return twice
	}) / 2
	if s.objective != nil {
		s.recount()
	}
	return s
}

// rateRange gives the vertices lo..hi-1 their first ratings, and returns twice their share of the cut.
func (s *State) rateRange(l *affinities, lo, hi int) (twice int64) {
	l.LoadRange(s.Graph, lo, hi)
	around, plain := l.Look(s.parts), s.objective == nil && s.price <= 0
	for i, own := range s.parts[lo:hi] {
		v := int32(lo + i)
		first, end := l.Span(i)
		parts, weights := around[first:end], l.WeightsIn(first, end)
		if plain && allAre(own, parts) {
			if s.ratings[v] = (rating{inner: weights.Sum(len(parts)), target: nowhere}); s.hubs.has(v) {
				clear(s.hubs.row(v))
				s.hubs.row(v)[own] = s.ratings[v].inner
			}
			continue
		}
		l.Sum(parts, weights)
		s.hubs.record(v, l.Links)
		outward := weights.Sum(len(parts)) - l.To(own)
		s.complete(l, v, own, nowhere)
		if s.rateBy(l, v); outward > 0 || s.objective == nil && s.ratings[v].target != nowhere {
			s.boundary.add(v)
		}
		if twice += outward; s.price > 0 && s.Previous[v] != own {
			twice += 2 * s.movePenalty(v)
		}
	}
	return twice
}

func allAre(part int32, parts []int32) bool {
	for _, other := range parts {
		if other != part {
			return false
		}
	}
	return true
}

// A Score ranks partitions of one problem.
type Score struct {
	// ExtraMoves is how far the moves exceed the budget.
	ExtraMoves int64
	// Overload and Shortfall are the weight above the limits and below the floors.
	Overload, Shortfall float64
	// Cut is the value of the objective.
	Cut int64
}

// Better reports whether s is nearer to the constraints than other, or as near with less cut.
func (s Score) Better(other Score) bool {
	return cmp.Or(s.compareBounds(other), cmp.Compare(s.Cut, other.Cut)) < 0
}

func (s Score) compareBounds(other Score) int {
	return cmp.Or(cmp.Compare(s.ExtraMoves, other.ExtraMoves), cmp.Compare(s.Overload, other.Overload), cmp.Compare(s.Shortfall, other.Shortfall))
}

// Score ranks the present partition. Its cut includes the price of the moves.
func (s *State) Score() Score {
	return Score{max(s.moves-s.MaxMoves, 0), s.tracker.Overload(), s.tracker.Shortfall(), s.cost}
}

// grain is the number of vertices that make a thread's chunk of work. It fills
// whole words of a bitset.
func (s *State) grain() int {
	const arcs = 1 << 14
	return 64 * (1 + arcs/64*len(s.parts)/(len(s.parts)+s.Graph.ArcCount()+1))
}

func (s *State) linksOf(worker int) *affinities {
	if s.links[worker] == nil {
		s.links[worker] = &affinities{Links: links.New(s.K())}
		if s.objective != nil {
			s.links[worker].rater = s.objective.newRater()
		}
	}
	return s.links[worker]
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
