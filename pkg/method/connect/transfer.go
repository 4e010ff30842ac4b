package connect

import (
	"cmp"
	"slices"
	"sort"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// A forest spans one part, with a tree for each piece. Any subtree can leave, and
// both it and the rest stay connected. A leaf is a single vertex's move, and a larger
// subtree takes along what hangs from a vertex.
type forest struct {
	// subtrees is in pre-order, so each is a run of it that starts at its own entry.
	subtrees []subtree
	places   []int32 // by vertex: its index in subtrees, or none
}

type subtree struct {
	vertex, parent, count int32 // parent is an index
	size                  float64
	// gain is the edge weight into the target part, less that into the rest of its own.
	gain            int64
	touches, pinned bool
}

// transfer moves subtrees from one part to another until nothing is needed: those of
// most gain for their weight that do not overshoot, or else the one that overshoots least.
func (b *balancer) transfer(from, to int32, needed func() float64, wander bool) {
	const mostForests = 16
	for i, overshot := 0, false; i < mostForests && !overshot && needed() > 0; i++ {
		b.span(from)
		b.weighSubtrees(from, to)
		// It may overshoot as far as both parts stay within their bounds.
		enough := func() float64 { return max(needed(), min(b.tracker.Room(to), b.tracker.Spare(from))) }
		var eligible []int32
		for at, s := range b.forest.subtrees {
			if s.size > 0 && b.canLeave(s, from, to) || b.counts[to] == 0 && b.canLeave(s, from, to) {
				eligible = append(eligible, int32(at))
			}
		}
		if len(eligible) == 0 {
			return
		}
		random.Shuffle(b.random, eligible)
		subtrees, need, before := b.forest.subtrees, needed(), len(b.journal)
		rate := func(at int32) float64 { return float64(subtrees[at].gain) / max(min(subtrees[at].size, need), 1e-9) }
		if !wander || b.random.Below(4) > 0 {
			slices.SortStableFunc(eligible, func(x, y int32) int { return cmp.Compare(rate(y), rate(x)) })
		}
		for _, at := range eligible {
			if needed() > 0 && subtrees[at].size <= enough() && b.canLeave(subtrees[at], from, to) {
				b.moveSubtree(at, from, to)
			}
		}
		if overshot = len(b.journal) == before; overshot {
			at := slices.MinFunc(eligible, func(x, y int32) int { return cmp.Compare(subtrees[x].size, subtrees[y].size) })
			if wander && b.random.Below(2) == 0 {
				at = eligible[0]
			}
			b.moveSubtree(at, from, to)
		}
	}
}

func (b *balancer) canLeave(s subtree, from, to int32) bool {
	if s.pinned || b.parts[s.vertex] != from || s.count >= b.counts[from] {
		return false
	}
	return s.touches || (b.severalComponents || b.counts[to] == 0) && b.held[[2]int32{to, b.components[s.vertex]}] == 0
}

func (b *balancer) moveSubtree(at, from, to int32) {
	for _, s := range b.forest.subtrees[at:][:b.forest.subtrees[at].count] {
		if b.parts[s.vertex] == from {
			b.journal = append(b.journal, move{s.vertex, from})
			b.shift(s.vertex, to)
		}
	}
}

// span grows the forest of a part from random roots, nearly breadth first, so that
// the vertices at its border tend to be leaves.
func (b *balancer) span(part int32) {
	f := &b.forest
	for _, s := range f.subtrees {
		f.places[s.vertex] = none
	}
	var grown []subtree // parents first
	random.Shuffle(b.random, b.members[part])
	for _, root := range b.members[part] {
		if b.parts[root] != part || f.places[root] != none {
			continue
		}
		f.places[root], grown = 0, append(grown, subtree{vertex: root, parent: none, count: 1})
		for next := len(grown) - 1; next < len(grown); next++ {
			other := next + b.random.Below(min(len(grown)-next, 8))
			grown[next], grown[other] = grown[other], grown[next]
			for _, u := range b.Graph.Neighbours(grown[next].vertex) {
				if b.parts[u] == part && f.places[u] == none {
					f.places[u], grown = 0, append(grown, subtree{vertex: u, parent: int32(next), count: 1})
				}
			}
		}
	}
	for _, s := range slices.Backward(grown) {
		if s.parent != none {
			grown[s.parent].count += s.count
		}
	}
	f.subtrees, b.members[part] = append(f.subtrees[:0], grown...), b.members[part][:0]
	free, freeForRoots := make([]int32, len(grown)), int32(0) // the next place below each
	for i, s := range grown {
		next := &freeForRoots
		if s.parent != none {
			next, s.parent = &free[s.parent], f.places[grown[s.parent].vertex]
		}
		f.subtrees[*next], f.places[s.vertex], free[i] = s, *next, *next+1
		*next += s.count
		b.members[part] = append(b.members[part], s.vertex)
	}
}

// weighSubtrees sums each subtree's weight and gain. An edge inside the part counts
// against both its ends, and is given back twice at their lowest common ancestor.
func (b *balancer) weighSubtrees(from, to int32) {
	subtrees := b.forest.subtrees
	var ancestors []int32
	for at := range int32(len(subtrees)) {
		s := &subtrees[at]
		for len(ancestors) > 0 && ancestors[len(ancestors)-1] != s.parent {
			ancestors = ancestors[:len(ancestors)-1]
		}
		s.size, s.pinned = b.tracker.Size(s.vertex), b.Pinned(s.vertex)
		targets, weights := b.Graph.Arcs(s.vertex)
		for i, u := range targets {
			switch place := b.forest.places[u]; {
			case b.parts[u] == to:
				s.gain, s.touches = s.gain+weights.At(i), true
			case b.parts[u] == from && place < at:
				common := ancestors[sort.Search(len(ancestors), func(j int) bool { return ancestors[j] > place })-1]
				s.gain -= weights.At(i)
				subtrees[place].gain -= weights.At(i)
				subtrees[common].gain += 2 * weights.At(i)
			}
		}
		ancestors = append(ancestors, at)
		b.effort -= 4 + 2*len(targets)
	}
	for _, s := range slices.Backward(subtrees) {
		if s.parent != none {
			parent := &subtrees[s.parent]
			parent.size, parent.gain = parent.size+s.size, parent.gain+s.gain
			parent.touches, parent.pinned = parent.touches || s.touches, parent.pinned || s.pinned
		}
	}
}
