package generate

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// Scrambled is the same graph under a seeded renumbering, in which a vertex's
// number says nothing of its neighbours.
func (m Model) Scrambled(seed uint64) Model {
	key, add := random.HashText(seed, "scramble"), m.add
	m.add = func(ends []int, v int) []int {
		first := len(ends)
		ends = add(ends, v)
		own := renumber(key, v, m.vertices)
		for i := first; i < len(ends); i++ {
			if ends[i] == v {
				ends[i] = own
			} else {
				ends[i] = renumber(key, ends[i], m.vertices)
			}
		}
		return ends
	}
	return m
}

// renumber is a bijection on [0, n): a Feistel network on the bits of v,
// applied again until the result is below n.
func renumber(key uint64, v, n int) int {
	width := bits.Len(uint(n - 1))
	low := 1<<(width/2) - 1
	high := (1<<width - 1) &^ low
	for {
		for round := range uint64(2) {
			v ^= int(random.Hash(key+2*round, v&low)) & high
			v ^= int(random.Hash(key+2*round+1, v&high)) & low
		}
		if v < n {
			return v
		}
	}
}
