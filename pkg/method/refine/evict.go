package refine

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/internal/queue"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// An evictor moves vertices out of overloaded parts, those first that lose the
// least cut for the weight that they take along.
type evictor struct {
	*State
	waiting *queue.Queue // vertices, by urgency
	rooms   *queue.Queue // parts, by room
	// floors holds by part the least urgency worth queueing; +Inf if it is not overloaded.
	floors      []float64
	lowestFloor float64
	// inland holds, for each word of the boundary set, the most urgency that a vertex
	// off the boundary can have. On a mesh that rules out nearly all vertices at once.
	inland  []float32
	salt    uint64
	sampled []evictee
	found   [][]evictee
}

type evictee struct {
	vertex  int32
	urgency float64
}

func newEvictor(s *State) *evictor {
	e := &evictor{State: s, waiting: queue.New(len(s.parts)), rooms: queue.New(s.K()), floors: make([]float64, s.K()), inland: make([]float32, len(s.boundary))}
	parallel.For(s.Threads, len(s.parts), s.grain(), func(_, lo, hi int) {
		for first := lo; first < hi; first += 64 {
			least := math.MaxFloat32
			for v := int32(first); v < int32(min(first+64, hi)); v++ {
				targets, weights := s.Graph.Arcs(v)
				if loss := float64(weights.Sum(len(targets))) / s.scales.Size(v); loss < least {
					least = loss
				}
			}
			e.inland[first>>6] = float32(-least)
		}
	})
	return e
}

// Evict lowers the overload as far as moves of single vertices can, within the
// move budget. With one column of unit weights and no budget, that is to nothing.
func (s *State) Evict() {
	s.evict(0)
	s.checkpoint()
}

// evict leaves each part at least that many vertices.
func (s *State) evict(fewest int32) {
	if s.scales.Balanced() {
		return
	}
	if s.evictor == nil {
		s.evictor = newEvictor(s)
	}
	// Each round looks further down the list of candidates, and the last ones at all.
	const mostRounds, firstFullRound = 12, 3
	for round := 0; round < mostRounds && !s.scales.Balanced(); round++ {
		reach := math.Inf(1)
		if round < firstFullRound {
			reach = float64(int(2) << (2 * round))
		}
		if moved := s.evictor.round(reach, fewest); moved == 0 && round >= firstFullRound {
			return
		}
	}
}

// round queues vertices that weigh about reach times the overload, and moves them
// while their parts are overloaded.
func (e *evictor) round(reach float64, fewest int32) (moved int) {
	e.salt = e.random.Uint64()
	e.setFloors(reach)
	e.lowestFloor = slices.Min(e.floors)
	e.enqueue()
	defer e.waiting.Clear()
	for e.waiting.Len() > 0 && !e.scales.Balanced() {
		v := e.waiting.Pop()
		e.work += 8
		from := e.parts[v]
		if !e.scales.Overloaded(from) || e.counts[from] <= fewest {
			continue
		}
		to, gain := e.destination(v)
		if to == nowhere {
			continue
		}
		if urgency := e.urgency(v, gain); e.waiting.Len() > 0 {
			if _, next := e.waiting.Top(); urgency < next {
				e.waiting.Set(v, urgency)
				continue
			}
		}
		e.move(v, to)
		moved++
		e.rooms.Set(from, e.scales.Room(from))
		e.rooms.Set(to, e.scales.Room(to))
		e.follow(v, from)
	}
	return moved
}

// follow queues the neighbours that v has left behind, since they now lose less by leaving too.
func (e *evictor) follow(v, from int32) {
	for _, u := range e.Graph.Neighbours(v) {
		if e.parts[u] == from && !e.Pinned(u) {
			if urgency := e.urgency(u, e.ratings[u].gain()); urgency >= e.floors[from] {
				e.waiting.Set(u, urgency)
			}
		}
	}
}

// urgency ranks the move of v out of its part by gain for weight, with ties broken
// by lot. It is NaN, which passes no comparison, if the move would not help.
func (e *evictor) urgency(v int32, gain int64) float64 {
	relief := e.scales.Relief(v, e.parts[v])
	if relief == 0 {
		return math.NaN()
	}
	score := float64(gain) - float64(uint32(uint64(v)^e.salt)*0x9e3779b1)/(1<<40)
	if gain > 0 {
		return score * relief
	}
	return score / relief
}

// estimate guesses the urgency of v from its rating.
func (e *evictor) estimate(v int32) float64 {
	r := &e.ratings[v]
	if r.target != nowhere && e.scales.Fits(v, r.target) {
		return e.urgency(v, r.gain())
	}
	return e.urgency(v, -r.inner)
}

// setFloors finds from a sample how far down each overloaded part must look.
func (e *evictor) setFloors(reach float64) {
	const margin = 2 // samples beyond those that cover the overload
	for part := range int32(e.K()) {
		e.rooms.Set(part, e.scales.Room(part))
		e.floors[part] = math.Inf(1)
		if e.scales.Overloaded(part) {
			e.floors[part] = math.Inf(-1)
		}
	}
	if math.IsInf(reach, 1) {
		return
	}
	e.sampled = e.sampled[:0]
	stride := e.sample(func(v int32) {
		if e.floors[e.parts[v]] < 0 {
			if urgency := e.estimate(v); !math.IsNaN(urgency) {
				e.sampled = append(e.sampled, evictee{v, urgency})
			}
		}
	})
	slices.SortFunc(e.sampled, func(a, b evictee) int { return cmp.Compare(b.urgency, a.urgency) })
	covered, beyond := make([]float64, e.K()), make([]int32, e.K())
	for _, sampled := range e.sampled {
		part := e.parts[sampled.vertex]
		if covered[part] += float64(stride) * e.scales.Relief(sampled.vertex, part); covered[part] >= reach*e.scales.Excess(part) {
			if beyond[part]++; beyond[part] == margin {
				e.floors[part] = sampled.urgency
			}
		}
	}
}

// enqueue queues the vertices that reach their part's floor.
func (e *evictor) enqueue() {
	collect(e.State, &e.found, func(_, lo, hi int, found []evictee) []evictee {
		for word := lo >> 6; word<<6 < hi; word++ {
			candidates := e.boundary[word]
			if float64(e.inland[word]) >= e.lowestFloor {
				candidates = ^uint64(0) >> max(word<<6+64-hi, 0)
			}
			for ; candidates != 0; candidates &= candidates - 1 {
				v := int32(word<<6 + bits.TrailingZeros64(candidates))
				if floor := e.floors[e.parts[v]]; floor <= math.MaxFloat64 && !e.Pinned(v) {
					if urgency := e.estimate(v); urgency >= floor {
						found = append(found, evictee{v, urgency})
					}
				}
			}
		}
		return found
	})
	e.work += int64(len(e.parts) / 16)
	for _, chunk := range e.found {
		for _, candidate := range chunk {
			e.waiting.Set(candidate.vertex, candidate.urgency)
		}
	}
}

// destination picks the best neighbouring part that v fits, or else any part that
// lowers the overload, or else nowhere.
func (e *evictor) destination(v int32) (to int32, gain int64) {
	from, l := e.parts[v], e.linksOf(0)
	relief := e.scales.Relief(v, from)
	if relief == 0 {
		return nowhere, 0
	}
	e.gather(l, v)
	if to = bestFit(l, e.scales, v, from); to == nowhere && len(e.Limits) > 1 {
		to = e.bestTrade(l, v, relief)
	}
	if to == nowhere {
		to, _ = e.rooms.Top()
		if !e.scales.Fits(v, to) {
			to = e.leastBurdened(v, relief)
		}
	}
	if to == nowhere || !e.affordable(v, to) {
		return nowhere, 0
	}
	return to, l.To(to) - l.To(from)
}

// bestTrade is the best neighbouring part whose overload would grow by well under
// relief. With several columns few parts fit in all, and a far one would get an island.
func (e *evictor) bestTrade(l *links.Links, v int32, relief float64) int32 {
	best, most := int32(nowhere), int64(0)
	for _, part := range l.Parts() {
		if l.To(part) > most && part != e.parts[v] && e.scales.Burden(v, part) < 0.75*relief {
			best, most = part, l.To(part)
		}
	}
	return best
}

// leastBurdened looks for a part whose overload would grow by less than relief.
// With several columns, that trades one kind of overload for less of another.
func (e *evictor) leastBurdened(v int32, relief float64) int32 {
	const mostProbes = 64
	best, least := int32(nowhere), relief*(1-1e-9)
	first := random.Below(random.Hash(e.salt, v), e.K())
	for i := range min(e.K(), mostProbes) {
		part := int32((first + i) % e.K())
		if burden := e.scales.Burden(v, part); burden < least && part != e.parts[v] {
			best, least = part, burden
		}
	}
	return best
}
