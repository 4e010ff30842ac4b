package generate

import (
	"cmp"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// Bipartite joins many left vertices to fewer right ones, like users to items,
// with degrees that follow a power law on both sides. The left vertices have
// the lower numbers, and stand first in each edge.
type Bipartite struct {
	Vertices int     // on both sides together
	Right    int     // at most half of them
	Degree   int     // a left vertex's mean number of picks, which may repeat
	Exponent float64 // the share of vertices with degree d falls as d^-Exponent
	// Each vertex belongs to one of Communities, and picks from its own but
	// for a share of Mixing.
	Communities int
	Mixing      float64
}

// Model draws the graph that belongs to seed.
func (b Bipartite) Model(seed uint64) (Model, error) {
	err := cmp.Or(checkVertices(b.Vertices), checkRange("--right", b.Right, 1, b.Vertices/2),
		checkRange("--degree", b.Degree, 1, maxDegree), checkRange("--exponent", b.Exponent, 2.05, 10),
		checkRange("--communities", b.Communities, 1, b.Right), checkRange("--mixing", b.Mixing, 0, 1))
	if err != nil {
		return Model{}, err
	}
	left := b.Vertices - b.Right
	return Model{b.Vertices, 2 * b.Degree, func(ends []int, v int) []int {
		if v >= left {
			return ends
		}
		first := len(ends)
		ends = b.appendPicks(ends, random.New(random.Hash(seed, v)), v)
		slices.Sort(ends[first:])
		picks := len(slices.Compact(ends[first:]))
		// Spread the picks into pairs, from the back so that none is overwritten.
		ends = slices.Grow(ends[:first+picks], picks)[:first+2*picks]
		for i := picks - 1; i >= 0; i-- {
			ends[first+2*i], ends[first+2*i+1] = v, left+ends[first+i]
		}
		return ends
	}}, nil
}

// appendPicks appends the right vertices, counted from 0, that v picks.
func (b Bipartite) appendPicks(picks []int, draws *random.Source, v int) []int {
	// With tail = 1/(exponent-1) and x uniform, x^-tail is a Pareto variable of
	// mean 1/(1-tail), and x^(1/(1-tail)) picks rank r in proportion to r^-tail.
	tail := 1 / (b.Exponent - 1)
	wanted := float64(b.Degree) * (1 - tail) * math.Pow(1-draws.Fraction(), -tail)
	count := max(int(min(wanted+draws.Fraction(), maxDegree)), 1)
	if v < b.Right { // so that every right vertex has an edge
		picks, count = append(picks, v), count-1
	}
	for range count {
		community := v % b.Communities
		if draws.Fraction() < b.Mixing {
			community = draws.Below(b.Communities)
		}
		members := (b.Right - community + b.Communities - 1) / b.Communities
		rank := min(int(float64(members)*math.Pow(draws.Fraction(), 1/(1-tail))), members-1)
		picks = append(picks, rank*b.Communities+community)
	}
	return picks
}
