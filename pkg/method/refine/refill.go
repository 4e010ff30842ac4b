package refine

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/queue"
)

// A refiller is the counterpart of an evictor. It moves vertices into the parts that
// are below their floors, those first that lose the least cut for their weight.
type refiller struct {
	*State
	waiting   *queue.Queue // vertices
	starved   *queue.Queue // parts, by deficit
	trade     bool
	salt      uint64
	threshold float64 // the least priority worth queueing
}

// refill looks further down the list of all vertices in each round, and if thorough is set,
// in the last at every one. With trade, a part may be overloaded in one column by well
// under what it gains in another.
func (s *State) refill(thorough, trade bool) {
	if s.refills == nil {
		s.refills = queue.New(len(s.parts))
	}
	r := refiller{State: s, waiting: s.refills, starved: queue.New(s.K()), trade: trade && len(s.Limits) > 1}
	for round := 0; (round < firstFullRound || thorough && round == firstFullRound) && !s.tracker.Filled(); round++ {
		r.salt = s.random.Uint64()
		r.rankStarved()
		r.setThreshold(reachOf(round))
		candidates := s.scan(r.threshold, r.candidate)
		if len(candidates) >= fewestRefilledAtOnce && round < firstFullRound-1 && r.takeAtOnce(candidates) {
			continue
		}
		for _, c := range candidates {
			r.waiting.Set(c.vertex, c.key)
		}
		r.drain()
	}
}

// With so many candidates, the moves of some change little for the others.
const fewestRefilledAtOnce = 1 << 12

func (r *refiller) rankStarved() {
	for part := range int32(r.K()) {
		r.starved.Set(part, r.tracker.Deficit(part))
	}
}

// takeAtOnce lets each part take its best candidates as they were rated, unless most of them have no edge to
// another part. Those would make islands, where drain grows the part from one.
func (r *refiller) takeAtOnce(candidates []scored) (done bool) {
	inside := 0
	for _, c := range candidates {
		inside += oneIf(r.ratings[c.vertex].outer == 0 && r.ratings[c.vertex].inner > 0)
	}
	if inside > len(candidates)/2 {
		return false
	}
	byPart := r.byPart(candidates)
	parallel.Each(r.Threads, len(byPart), func(_, part int) { slices.SortFunc(byPart[part], highestFirst) })
	for _, own := range byPart {
		for _, c := range own {
			if r.tracker.DeficitRemoved(c.vertex, c.part) > 0 && r.allowed(c.vertex, c.part) {
				r.tryBook(c.vertex, c.part)
			}
		}
	}
	r.settle()
	return true
}

// setThreshold finds from a sample where the vertices weigh reach times the shortfall.
func (r *refiller) setThreshold(reach float64) {
	if r.threshold = math.Inf(-1); math.IsInf(reach, 1) {
		return
	}
	byPart, stride := r.sample(r.candidate)
	sample := slices.Concat(byPart...)
	slices.SortFunc(sample, highestFirst)
	r.threshold = thresholdOf(sample, reach*r.tracker.Shortfall()/float64(stride), r.tracker.Size)
}

// candidate finds the destination and the priority of v. It leaves out one below the threshold.
func (r *refiller) candidate(l *affinities, v int32) (int32, float64) {
	if r.priority(v, r.ratings[v].gain()) >= r.threshold {
		if to, gain := r.destination(l, v); r.priority(v, gain) >= r.threshold {
			return to, r.priority(v, gain)
		}
	}
	return nowhere, 0
}

// priority is NaN, which passes no comparison, for a vertex that is of no use.
func (r *refiller) priority(v int32, gain int64) float64 {
	if size := r.tracker.Size(v); size > 0 && !r.Pinned(v) {
		return gainForWeight(gain, size, uint64(v)^r.salt)
	}
	return math.NaN()
}

func (r *refiller) drain() {
	defer r.waiting.Clear()
	for l := r.linksOf(0); r.waiting.Len() > 0 && !r.tracker.Filled(); {
		v := r.waiting.Pop()
		to, gain := r.destination(l, v)
		r.work += int64(8 + len(l.Parts()))
		if to == nowhere || !isFirst(r.waiting, v, r.priority(v, gain)) || !r.tryMove(v, to) {
			continue
		}
		if r.starved.Set(to, r.tracker.Deficit(to)); r.starved.Key(to) > 0 {
			r.queueNeighbours(l, v)
		}
	}
}

// queueNeighbours queues, under a guess of their gain, those that may now follow v.
func (r *refiller) queueNeighbours(l *affinities, v int32) {
	targets, _ := l.Arcs(r.Graph, v)
	r.work += int64(len(targets))
	for _, u := range targets {
		if r.parts[u] != r.parts[v] && r.worthRequeueing(u) && r.tracker.Releases(u, r.parts[u]) {
			if priority := r.priority(u, r.ratings[u].gain()); priority >= r.threshold {
				r.waiting.Set(u, priority)
			}
		}
	}
}

// destination picks the starved part that v has most links to, or else the most starved, or nowhere.
func (r *refiller) destination(l *affinities, v int32) (to int32, gain int64) {
	from := r.parts[v]
	if !r.tracker.Releases(v, from) {
		return nowhere, 0
	}
	r.gather(l, v)
	to, most := int32(nowhere), int64(-1)
	consider := func(part int32) {
		if removed := r.tracker.DeficitRemoved(v, part); l.To(part) > most && part != from && removed > 0 {
			if fits := r.tracker.Fits(v, part) || r.trade && r.tracker.ExcessAdded(v, part) < tradeRate*removed; fits && r.admissible(v, part) {
				to, most = part, l.To(part)
			}
		}
	}
	for _, part := range l.Parts() {
		consider(part)
	}
	emptiest, _ := r.starved.Top()
	consider(emptiest)
	return to, most - l.To(from)
}
