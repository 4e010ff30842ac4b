package refine

import (
	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// A draft holds the moves that one thread tries, and sees the partition as they would leave it.
// It keeps only the vertices that it has met, so its memory does not grow with the graph.
// Each waits under a bound on its gain, and is rated when its turn comes.
type draft struct {
	s       *State
	links   *affinities
	tracker *balance.Tracker
	waiting *queue.Queue // visits
	moves   []move
	spent   int64 // of the move budget
	seen    int64 // the State's count of placements when the tracker last caught up

	visits  []visit
	slots   []int32 // a hash table of visits, each plus 1
	changes []change
	arcs.Block
	around []rating // of the last mover's neighbours
	parts  []int32
}

// A visit is what a draft knows of a vertex.
type visit struct {
	vertex, part int32 // the part that it has in the State
	moved        bool
	slot, latest int32 // its last change, plus 1
	gain         int64 // at most
}

// A change is the edge weight that moving neighbours have taken from one part to another.
type change struct {
	previous int32
	shift
	weight int64
}

// inPlace reports whether drafts go one at a time and borrow the State's parts or pins, since
// a check of connectivity or the volume looks further than the neighbours.
func (s *State) inPlace() bool { return s.Connected || s.Nets != nil }

// draftThreads is the number of drafts that may run at once.
func (s *State) draftThreads() int {
	if s.inPlace() {
		return 1
	}
	return s.Threads
}

// draftOf returns a thread's draft, which is empty.
func (s *State) draftOf(worker int) *draft {
	d := s.drafts[worker]
	if d == nil {
		d = &draft{s: s, links: s.linksOf(worker), tracker: s.tracker.Clone(), waiting: queue.New(0), slots: make([]int32, 1<<10)}
		s.drafts[worker] = d
	}
	if d.seen != s.placed {
		d.tracker.CatchUp(s.tracker)
		d.seen = s.placed
	}
	return d
}

// visit returns the index of v's visit, and starts one from its part and rating if it has none.
func (d *draft) visit(v, part int32, r *rating) int32 {
	slot := d.find(v)
	if d.slots[slot] == 0 {
		if 4*len(d.visits) > len(d.slots) {
			d.grow()
			slot = d.find(v)
		}
		d.visits = append(d.visits, visit{vertex: v, part: part, slot: slot, gain: r.gain()})
		d.slots[slot] = int32(len(d.visits))
		d.waiting.Extend(len(d.visits))
	}
	return d.slots[slot] - 1
}

func (d *draft) find(v int32) int32 {
	slot := int32(uint64(uint32(v)*0x9e3779b1) * uint64(len(d.slots)) >> 32)
	for d.slots[slot] != 0 && d.visits[d.slots[slot]-1].vertex != v {
		slot = (slot + 1) & int32(len(d.slots)-1)
	}
	return slot
}

func (d *draft) grow() {
	d.slots = make([]int32, 4*len(d.slots))
	for at := range d.visits {
		slot := d.find(d.visits[at].vertex)
		d.visits[at].slot, d.slots[slot] = slot, int32(at+1)
	}
}

// enqueue lets v wait under a key.
func (d *draft) enqueue(v int32, key float64) {
	d.waiting.Set(d.visit(v, d.s.parts[v], &d.s.ratings[v]), key)
}

// gather finds the affinities of a visit, as complete does, and returns the work that took.
func (d *draft) gather(at, also int32) (work int) {
	s, l, visit := d.s, d.links, &d.visits[at]
	if work = s.gatherEdges(l, visit.vertex); s.Nets == nil && (!s.Connected || s.hubs.has(visit.vertex)) {
		for i := visit.latest; i > 0; i = d.changes[i-1].previous {
			l.Add(d.changes[i-1].to, d.changes[i-1].weight)
		}
		for i := visit.latest; i > 0; i = d.changes[i-1].previous {
			l.Take(d.changes[i-1].from, d.changes[i-1].weight)
		}
	}
	return work + s.complete(l, visit.vertex, visit.part, also)
}

// affordable is the State's, after the draft's moves.
func (d *draft) affordable(at, to int32) bool {
	return d.s.movesAdded(d.visits[at].vertex, d.visits[at].part, to) <= max(d.s.MaxMoves-d.s.moves-d.spent, 0)
}

// survives reports whether the parts that must stay connected would, after that move.
func (d *draft) survives(at, to int32) bool {
	return d.s.connectivity == nil || d.s.connectivity.Survives(d.s.parts, d.visits[at].vertex, to)
}

// move sends a visit to another part. It returns the visits of the neighbours that may yet move, and
// have more reason to. If within is a part, it takes no notice of the neighbours outside that.
func (d *draft) move(at, to, within int32) (affected []int32) {
	s, v, from := d.s, d.visits[at].vertex, d.visits[at].part
	d.visits[at].moved, d.moves, d.spent = true, append(d.moves, move{v, to}), d.spent+s.movesAdded(v, from, to)
	d.tracker.Move(v, from, to)
	d.borrow(v, to)
	targets, weights := d.Arcs(s.Graph, v)
	parts, ratings := arcs.Gather(&d.parts, s.parts, targets), arcs.Gather(&d.around, s.ratings, targets)
	affected = parts[:0]
	for i, u := range targets {
		part := parts[i]
		if within != nowhere && part != within || s.Pinned(u) {
			continue
		}
		at, weight := d.visit(u, part, &ratings[i]), weights.At(i)
		if visit := &d.visits[at]; !visit.moved {
			if d.note(visit, shift{from, to}, weight); part != to {
				visit.gain += weight + weight&equalMask(part, from)
				affected = append(affected, at)
			}
		}
	}
	return affected
}

// note adds a change to the chain of a visit, or to a recent one like it, which keeps a hub's chain short.
func (d *draft) note(visit *visit, moved shift, weight int64) {
	const recent = 16
	for i, looked := visit.latest, 0; i > 0 && looked < recent; i, looked = d.changes[i-1].previous, looked+1 {
		if c := &d.changes[i-1]; c.shift == moved {
			c.weight += weight
			return
		}
	}
	d.changes = append(d.changes, change{visit.latest, moved, weight})
	visit.latest = int32(len(d.changes))
}

// borrow shows the part of v to what works in place.
func (d *draft) borrow(v, part int32) {
	if d.s.Connected {
		d.s.parts[v] = part
	}
	if d.s.objective != nil {
		d.s.objective.follow(v, part)
	}
}

// finish empties the draft, and appends its moves to a list.
func (d *draft) finish(moves []move) []move {
	for _, m := range d.moves {
		from := d.visits[d.slots[d.find(m.vertex)]-1].part
		d.tracker.Move(m.vertex, m.part, from)
		d.borrow(m.vertex, from)
	}
	for i := range d.visits {
		d.slots[d.visits[i].slot] = 0
	}
	d.waiting.Clear()
	moves = append(moves, d.moves...)
	d.moves, d.visits, d.changes, d.spent = d.moves[:0], d.visits[:0], d.changes[:0], 0
	return moves
}
