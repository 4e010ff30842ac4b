package refine

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure/topology"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// mapping is the objective that weighs each edge by the distance between its ends. A
// vertex's affinity to a part is what its edges cost less there than at the longest distance.
type mapping struct {
	g         *graph.Graph
	k         int
	spans     []int32
	distances []int64 // by level, and 0 last
}

func newMapping(p method.Problem) *mapping {
	m := &mapping{g: p.Graph, k: p.K(), spans: p.Hierarchy.Spans()}
	for _, distance := range p.Hierarchy.Distances {
		m.distances = append(m.distances, int64(distance))
	}
	m.distances = append(m.distances, 0)
	return m
}

func (m *mapping) distance(a, b int32) int64 { return m.distances[topology.Level(m.spans, a, b)] }

// costIn is what the edges of v cost if it is in that part.
func (m *mapping) costIn(parts []int32, v, part int32) (cost int64) {
	targets, weights := m.g.Arcs(v)
	for i, u := range targets {
		if parts[u] != part {
			cost += weights.At(i) * m.distance(part, parts[u])
		}
	}
	return cost
}

func (m *mapping) cost(parts []int32) (cost int64) {
	for v, part := range parts {
		cost += m.costIn(parts, int32(v), part)
	}
	return cost / 2
}

func (m *mapping) gain(parts []int32, v, to int32) int64 {
	return m.costIn(parts, v, parts[v]) - m.costIn(parts, v, to)
}

func (m *mapping) follow(_, _ int32) {}

func (m *mapping) newRater() rater { return &mappingRater{mapping: m, groups: links.New(m.k)} }

type mappingRater struct {
	*mapping
	groups *links.Links // edge weight, by the groups of one level
	parts  []int32
	sums   []int64 // for each of parts
	inner  int64   // edge weight into the own part
}

func (r *mappingRater) weigh(l *links.Links, _, own, also int32) (work int) {
	r.parts, r.inner = append(r.parts[:0], l.Parts()...), l.To(own)
	if r.inner == 0 {
		r.parts = append(r.parts, own)
	}
	if also != nowhere && also != own && l.To(also) == 0 {
		r.parts = append(r.parts, also)
	}
	r.sums = append(r.sums[:0], make([]int64, len(r.parts))...)
	for level, span := range r.spans {
		r.groups.Clear()
		for _, part := range l.Parts() {
			r.groups.Add(part/span, l.To(part))
		}
		for i, part := range r.parts {
			r.sums[i] += (r.distances[level] - r.distances[level+1]) * r.groups.To(part/span)
		}
	}
	l.Clear()
	for i, part := range r.parts {
		l.Add(part, r.sums[i])
	}
	return len(r.parts) * len(r.spans)
}

// stake leaves out the affinity that a vertex keeps by staying in its group.
func (r *mappingRater) stake(l *links.Links, own, target int32) int64 {
	if target == nowhere {
		return r.inner * r.distances[len(r.spans)-1]
	}
	if topology.Level(r.spans, own, target) == 0 {
		return l.To(own)
	}
	return r.inner * r.distance(own, target)
}

// roomiestSibling is the part with most room among those next to from in the
// hierarchy, or nowhere without one. A vertex loses little there, even with no edge to it.
func (s *State) roomiestSibling(tracker *balance.Tracker, from int32) int32 {
	const mostProbes = 32
	if s.Hierarchy == nil {
		return nowhere
	}
	best, count := from, int32(s.Hierarchy.Counts[len(s.Hierarchy.Counts)-1])
	for i := range min(count, mostProbes) {
		if part := from - from%count + (from+i)%count; tracker.Room(part) > tracker.Room(best) {
			best = part
		}
	}
	return best
}
