package generate

import (
	"cmp"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// Preferential grows a graph in which each new vertex links to Degree/2 older
// ones, chosen in proportion to their degrees (Barabási and Albert). With
// probability Triangles, a link closes a triangle with the one before it
// instead (after Holme and Kim). Links that repeat are written once.
type Preferential struct {
	Vertices  int
	Degree    int
	Triangles float64
}

// Model draws the graph that belongs to seed.
func (p Preferential) Model(seed uint64) (Model, error) {
	if err := cmp.Or(checkDegree(p.Vertices, p.Degree), checkRange("--triangles", p.Triangles, 0, 1)); err != nil {
		return Model{}, err
	}
	return Model{p.Vertices, p.Degree, func(ends []int, v int) []int {
		first := len(ends)
		for link := 0; v > 0 && link < p.Degree/2; link++ {
			if u := p.target(seed, v, link); !slices.Contains(ends[first:], u) {
				ends = append(ends, v, u)
			}
		}
		return ends
	}}, nil
}

// target is the older end of one of v's links. A random end of a random older
// link is a vertex drawn by degree. Where that end is itself a target, it is
// worked out again from its own hashes, which takes two steps on average.
//
// A run of triangle links stays with the older link that began it: the first
// takes that link's other end, and the rest take its source's other targets.
func (p Preferential) target(seed uint64, v, link int) int {
	links := p.Degree / 2
	for v > 1 {
		own, run := random.Hash(seed, v), 0
		for run < link && random.Fraction(random.Hash(own, -(link-run))) < p.Triangles {
			run++
		}
		end := random.Below(random.Hash(own, link-run), 2*links*(v-1))
		v, link = 1+end/2/links, end/2%links
		switch {
		case run >= 2:
			link = (link + run - 1) % links
		case run == end%2:
			return v
		}
	}
	return 0
}
