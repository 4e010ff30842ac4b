package coarsen

import (
	"math/bits"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// A merger joins the arcs of a cluster's members, on one thread. It finds an arc's place
// through a hash table that is never emptied: places count on from cluster to cluster,
// so an entry below the cluster's first place is free.
type merger struct {
	places []int
	width  int // the bits of the part of the table that the cluster uses
	passed int // the last place of the clusters so far
	// The cluster's arcs are the run's from start on, one for each target, in the order that they were met.
	run   arcs.Run
	start int
	// The arcs that leave the cluster, among those that are being added.
	leaving arcs.Run
}

// add takes more arcs of the cluster, whose ends are clusters too. join, if not nil, takes
// the place of the sum of two weights.
func (m *merger) add(cluster int32, ends []int32, own graph.Weights, join func(a, b int64) int64) {
	leaving, weights, count := arcs.Sized(&m.leaving.Targets, len(ends)+1), arcs.Sized(&m.leaving.Weights, len(ends)+1), 0
	if join == nil {
		count = sumLeaving(leaving, weights, cluster, ends, own)
	} else {
		for i, other := range ends {
			leaving[count], weights[count] = other, own.At(i)
			count += differ(other, cluster)
		}
	}
	m.reserve(count)
	m.merge(leaving[:count], weights, join)
}

// sumLeaving copies the arcs that end in another cluster, and counts them. It adds up
// those in a row with one end, as most are in a crawl, and has no branch to mispredict.
func sumLeaving(targets []int32, weights []int64, cluster int32, ends []int32, own graph.Weights) (count int) {
	last, sum := cluster, int64(0)
	for i, other := range ends {
		count += differ(other, last) & differ(last, cluster)
		last, sum = other, sum&int64(differ(other, last)-1)+own.At(i)
		targets[count], weights[count] = other, sum
	}
	return count + differ(last, cluster)
}

// differ is 1 if two clusters do, and else 0.
func differ(a, b int32) int { return int(uint32(-(a ^ b)) >> 31) }

// reserve makes room for so many more targets.
func (m *merger) reserve(more int) {
	m.run.Targets, m.run.Weights = slices.Grow(m.run.Targets, more), slices.Grow(m.run.Weights, more)
	// Collisions cost a mispredicted branch, so small tables are kept nearly empty.
	known := m.run.Targets[m.start:]
	width := bits.Len(uint(max(1<<11, 2*(len(known)+more)) - 1))
	if width <= m.width {
		return
	}
	if m.width, m.passed = width, m.passed+len(known); len(m.places) < 1<<width {
		m.places = make([]int, 1<<width)
	}
	for i, target := range known {
		slot := m.slotOf(target)
		for m.places[slot] > m.passed {
			slot = (slot + 1) & (1<<width - 1)
		}
		m.places[slot] = m.passed + 1 + i
	}
}

func (m *merger) slotOf(target int32) int {
	return int(uint32(target) * 0x9e3779b1 >> ((32 - m.width) & 31))
}

func (m *merger) merge(leaving []int32, added []int64, join func(a, b int64) int64) {
	count := len(m.run.Targets) - m.start
	targets, weights := m.run.Targets[m.start:][:count+len(leaving)], m.run.Weights[m.start:][:count+len(leaving)]
	places, first := m.places[:1<<m.width], m.passed+1
	for i, target := range leaving {
		targets[count], weights[count] = target, 0 // where a free entry leads
		slot := m.slotOf(target)
		at := int(min(uint(places[slot]-first), uint(count)))
		for targets[at] != target {
			slot = (slot + 1) & (len(places) - 1)
			at = int(min(uint(places[slot]-first), uint(count)))
		}
		if places[slot] = first + at; join != nil && at < count {
			weights[at] = join(weights[at], added[i])
		} else {
			weights[at] += added[i]
		}
		count = max(count, at+1)
	}
	m.run.Targets, m.run.Weights = m.run.Targets[:m.start+count], m.run.Weights[:m.start+count]
}

// finish ends the cluster, and returns its degree.
func (m *merger) finish() int {
	degree := len(m.run.Targets) - m.start
	m.start, m.passed, m.width = m.start+degree, m.passed+degree, 0
	return degree
}
