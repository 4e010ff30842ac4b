package refine

import (
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/links"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// An objective is a cost other than the cut. It gives each vertex an affinity to each
// part, such that a move lowers the cost by the affinity to the new part less that to
// the old. For the cut that is the edge weight into the part, and the refiners take
// either alike. The cut needs no objective, as its ratings can be kept up move by move.
type objective interface {
	cost(parts []int32) int64
	// gain is by how much the cost falls if v goes to another part.
	gain(parts []int32, v, to int32) int64
	// follow learns that v is now in that part.
	follow(v, part int32)
	newRater() rater
}

// A rater finds affinities on one thread.
type rater interface {
	// weigh replaces the edge weights of v into the parts by its affinities, and returns
	// the work that took. The part also, unless it is nowhere, counts even without an edge.
	weigh(l *links.Links, v, own, also int32) (work int)
	// stake is what the last vertex weighed has to lose by going to target, which may
	// be nowhere. The temperature is a share of that.
	stake(l *links.Links, own, target int32) int64
}

func objectiveOf(p method.Problem, parts []int32) objective {
	switch {
	case p.Nets != nil:
		return newVolume(p, parts)
	case p.Hierarchy != nil:
		return newMapping(p)
	}
	return nil
}

// affinities holds those of one vertex at a time, for one thread.
type affinities struct {
	*links.Links
	rater // nil for the cut
	arcs.Block
	// Lists of vertices, for the thread's loops.
	found, stale []int32
}

// refresh makes ratings exact again. With an objective a stale rating bounds nothing,
// and a move may also have changed the gains of vertices two edges away.
func (s *State) refresh(all bool) {
	if s.objective == nil {
		return
	}
	s.work += parallel.Sum(s.Threads, len(s.parts), s.grain(), func(worker, lo, hi int) (work int64) {
		l := s.linksOf(worker)
		for v := range s.boundary.within(lo, hi) {
			if all || s.ratings[v].stale {
				work += int64(s.gather(l, v))
				s.rateBy(l, v)
			}
		}
		return work
	})
}

// shiftByObjective is the share of shift that differs from the cut's.
func (s *State) shiftByObjective(v, from, to int32) {
	s.cost += s.priceOf(v, from, to) - s.objective.gain(s.parts, v, to)
	s.objective.follow(v, to)
	s.ratings[v].stale = true
	targets, weights := s.linksOf(0).Arcs(s.Graph, v)
	for i, u := range targets {
		s.ratings[u].stale = true
		s.boundary.add(u)
		if s.Nets == nil && s.hubs.has(u) {
			s.hubs.update(u, from, to, weights.At(i))
		}
	}
}

// recount sets the cost from the objective and the price of the moves.
func (s *State) recount() {
	s.cost = s.objective.cost(s.parts)
	for v, home := range s.Previous {
		if s.price > 0 && home != s.parts[v] {
			s.cost += s.movePenalty(int32(v))
		}
	}
}

// EdgeCost is about what cutting one edge of mean weight costs, at least and at most.
func EdgeCost(p method.Problem) (least, most float64) {
	mean := float64(p.Graph.TotalEdgeWeight()) / float64(max(p.Graph.Edges(), 1))
	switch h := p.Hierarchy; {
	case p.Nets != nil:
		return hyper.Unit, 2 * hyper.Unit
	case h != nil:
		return mean * h.Distances[len(h.Distances)-1], mean * h.Distances[0]
	}
	return mean, mean
}
