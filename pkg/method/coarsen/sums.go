package coarsen

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/graph"
)

// sums adds up edge weight by cluster, for one vertex at a time. It is a hash
// table sized by the vertex's degree, so it stays in cache however many clusters
// there are, and it lists its clusters in the order that it met them.
type sums struct {
	slots         []slot
	used          []uint32 // the slots in use are used[:count]
	count         int
	factor, shift uint32
}

type slot struct {
	key    int32 // the cluster plus 1, so that 0 is an empty slot
	weight int64
}

// reset empties the table and sizes it for that many arcs into that many clusters.
func (s *sums) reset(arcs, clusters int) {
	for _, at := range s.used[:s.count] {
		s.slots[at] = slot{}
	}
	s.count = 0
	// Collisions cost a mispredicted branch, so small tables are kept nearly empty.
	width := bits.Len(uint(max(min(16*arcs, 1<<13), 2*arcs, 256) - 1))
	size := 1 << width
	s.factor, s.shift = 0x9e3779b1, uint32(32-width)
	if clusters < size {
		size, s.factor, s.shift = clusters+1, 1, 0
	}
	if cap(s.slots) < size {
		s.slots, s.used = make([]slot, size), make([]uint32, size)
	}
	s.slots = s.slots[:size]
}

// find returns the slot that holds key, or the empty one that would.
func (s *sums) find(key int32) uint32 {
	at := uint32(key) * s.factor >> (s.shift & 31)
	// The product is 0 for either: one test, which is rarely true.
	for int64(s.slots[at].key)*int64(s.slots[at].key^key) != 0 {
		at = (at + 1) & uint32(len(s.slots)-1)
	}
	return at
}

// add counts the weight of each arc towards its cluster.
func (s *sums) add(clusters []int32, weights graph.Weights) {
	slots, used, count := s.slots, s.used, s.count
	for i, cluster := range clusters {
		at := s.find(cluster + 1)
		entry := &slots[at]
		used[count] = at
		count += int(uint32(entry.key-1) >> 31)
		entry.key = cluster + 1
		entry.weight += weights.At(i)
	}
	s.count = count
}

// at returns the i-th cluster met and the weight of the arcs into it.
func (s *sums) at(i int) (cluster int32, weight int64) {
	entry := s.slots[s.used[i]]
	return entry.key - 1, entry.weight
}
