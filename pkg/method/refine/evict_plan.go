package refine

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// A plan holds some evictions from one overloaded part, or all evictions.
type plan struct {
	part       int32 // or nowhere
	candidates []scored
	tolerated  float64 // the part's excess that is left to other plans
	moves      []move
	work       int64
}

// A planner makes a plan on a draft.
type planner struct {
	*evictor
	d *draft
	// aim rates trades between columns by limits a little below the true ones. Against
	// the true ones, parts that are full in different columns block each other for good.
	aim *balance.Tracker
	// firstRoom is where in the roomiest parts it looks for one that takes any vertex.
	firstRoom int
	work      int64
}

const (
	// A trade between columns may add this share of the violation that it removes.
	tradeRate = 0.75
	// mostProbes bounds the parts that are tried for a vertex with no edge to them.
	mostProbes = 64
)

// draft evicts the candidates of a plan, and the neighbours that they leave behind, while their parts are overloaded.
func (e *evictor) draft(d *draft, made *plan) {
	p, part := planner{evictor: e, d: d, aim: d.tracker}, made.part
	if len(e.Limits) > 1 {
		p.aim = d.tracker.Tightened(0.05)
	}
	if part != nowhere && e.K() > 2*mostProbes { // or all plans would fill the same parts
		p.firstRoom = random.Below(random.Hash(e.salt, part), e.K()/4)
	}
	for _, c := range made.candidates {
		d.enqueue(c.vertex, c.key)
	}
	for d.waiting.Len() > 0 && !d.tracker.Balanced() && (part == nowhere || d.tracker.Excess(part) > made.tolerated) {
		at := d.waiting.Pop()
		p.work += 8
		v, from := d.visits[at].vertex, d.visits[at].part
		to, gain := p.destination(at)
		if to != nowhere && isFirst(d.waiting, at, e.priority(d.tracker, v, from, gain)) && d.survives(at, to) {
			p.requeue(d.move(at, to, part), from)
		}
	}
	made.moves, made.work = d.finish(nil), p.work
}

// requeue queues the neighbours that a vertex has left behind, since they now lose less by leaving too.
func (p *planner) requeue(visits []int32, from int32) {
	for _, at := range visits {
		if visit := &p.d.visits[at]; visit.part == from && p.worthRequeueing(visit.vertex) {
			if priority := p.priority(p.d.tracker, visit.vertex, from, visit.gain); priority >= p.thresholds[from] {
				p.d.waiting.Set(at, priority)
			}
		}
	}
}

// destination picks the best neighbouring part that a visit fits, or else any part that
// lowers the overload, or else nowhere.
func (p *planner) destination(at int32) (to int32, gain int64) {
	v, from, l, tracker := p.d.visits[at].vertex, p.d.visits[at].part, p.d.links, p.d.tracker
	if tracker.ExcessRemoved(v, from) == 0 {
		return nowhere, 0
	}
	if work := p.d.gather(at, p.roomiestSibling(tracker, from)); p.objective != nil {
		p.work += int64(work)
	}
	if to = bestFit(l, tracker, v, from); to == nowhere && len(p.Limits) > 1 {
		to = p.bestTrade(v, from)
	}
	if to == nowhere {
		if to = p.mostRoom(); !tracker.Fits(v, to) {
			to = p.leastExcess(v, from)
		}
	}
	if to == nowhere || !p.d.affordable(at, to) {
		return nowhere, 0
	}
	return to, l.To(to) - l.To(from)
}

// mostRoom is the part that has most room now, among some that had much. It moves on when those are full.
func (p *planner) mostRoom() int32 {
	for {
		parts := p.roomiest[p.firstRoom:min(p.firstRoom+mostProbes, p.K())]
		best, most := parts[0], math.Inf(-1)
		for _, part := range parts {
			if room := p.d.tracker.Room(part); room > most {
				best, most = part, room
			}
		}
		if next := p.firstRoom + mostProbes; next >= p.K() || most >= p.d.tracker.Room(p.roomiest[next]) {
			return best
		}
		p.firstRoom += mostProbes
	}
}

// bestTrade is the best neighbouring part whose overload would grow by well under the
// relief. With several columns few parts fit in all, and a far one would get an island.
func (p *planner) bestTrade(v, from int32) int32 {
	best, most, l, removed := int32(nowhere), int64(0), p.d.links, p.aim.ExcessRemoved(v, from)
	for _, part := range l.Parts() {
		if l.To(part) > most && part != from && p.aim.ExcessAdded(v, part) < tradeRate*removed {
			best, most = part, l.To(part)
		}
	}
	return best
}

// leastExcess looks for a part whose overload would grow by less than the relief.
// With several columns, that trades one kind of overload for less of another.
func (p *planner) leastExcess(v, from int32) int32 {
	best, least := int32(nowhere), p.aim.ExcessRemoved(v, from)*(1-1e-9)
	first := random.Below(random.Hash(p.salt, v), p.K())
	for i := range min(p.K(), mostProbes) {
		part := int32((first + i) % p.K())
		if added := p.aim.ExcessAdded(v, part); added < least && part != from {
			best, least = part, added
		}
	}
	return best
}
