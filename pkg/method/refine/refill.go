package refine

import (
	"github.com/sunder-graph/sunder/pkg/base/queue"
)

// A refiller is the counterpart of an evictor. It moves vertices into the parts that
// are below their floors, those first that lose the least cut for their weight.
type refiller struct {
	*State
	waiting *queue.Queue // vertices
	starved *queue.Queue // parts, by deficit
	trade   bool
	salt    uint64
}

// refill draws on the neighbours of the starved parts, and on a sample of all vertices,
// which finds the leaves and isolated vertices that cost little anywhere. If those do
// not suffice and thorough is set, it looks at every vertex. With trade, a part
// may be overloaded in one column by well under what it gains in another.
func (s *State) refill(thorough, trade bool) {
	if s.tracker.Filled() {
		return
	}
	r := refiller{State: s, waiting: s.vertexQueue(), starved: queue.New(s.K()), salt: s.random.Uint64(), trade: trade && len(s.Limits) > 1}
	defer r.waiting.Clear()
	for part := range int32(s.K()) {
		r.starved.Set(part, s.tracker.Deficit(part))
	}
	for v := range s.boundary.within(0, len(s.parts)) {
		if r.isStarved(s.parts[v]) {
			r.queueNeighbours(v)
		}
	}
	s.sample(func(v int32) { r.queue(v, -s.ratings[v].inner) })
	s.work += int64(len(s.parts) / 16)
	if r.drain(); thorough && !s.tracker.Filled() {
		for v := range int32(len(s.parts)) {
			r.queue(v, s.ratings[v].gain())
		}
		r.drain()
	}
}

func (r *refiller) isStarved(part int32) bool { return r.starved.Key(part) > 0 }

// queue lets v wait under a guess of its gain.
func (r *refiller) queue(v int32, gain int64) {
	if size := r.tracker.Size(v); size > 0 && !r.Pinned(v) && r.tracker.Releases(v, r.parts[v]) {
		r.waiting.Set(v, gainForWeight(gain, size, uint64(v)^r.salt))
	}
}

func (r *refiller) queueNeighbours(v int32) {
	r.work += int64(r.Graph.Degree(v))
	for _, u := range r.Graph.Neighbours(v) {
		if r.parts[u] != r.parts[v] && r.worthRequeueing(u) {
			r.queue(u, r.ratings[u].gain())
		}
	}
}

func (r *refiller) drain() {
	for r.waiting.Len() > 0 && !r.tracker.Filled() {
		v := r.waiting.Pop()
		to, gain := r.destination(v)
		if to == nowhere || !isFirst(r.waiting, v, gainForWeight(gain, r.tracker.Size(v), uint64(v)^r.salt)) || !r.tryMove(v, to) {
			continue
		}
		if r.starved.Set(to, r.tracker.Deficit(to)); r.isStarved(to) {
			r.queueNeighbours(v)
		}
	}
}

// destination picks the starved part that v has most links to, or else the most starved, or nowhere.
func (r *refiller) destination(v int32) (to int32, gain int64) {
	from, l := r.parts[v], r.linksOf(0)
	if !r.tracker.Releases(v, from) {
		return nowhere, 0
	}
	r.gather(l, v)
	r.work += int64(8 + len(l.Parts()))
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
