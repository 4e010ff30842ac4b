package generate

import (
	"cmp"
	"sort"
)

// Grid is a square or cubic mesh, filled row by row until it has its vertices.
type Grid struct {
	Vertices   int
	Dimensions int
}

// Model returns the mesh, which no seed changes.
func (g Grid) Model(uint64) (Model, error) {
	if err := cmp.Or(checkVertices(g.Vertices), checkRange("--dimensions", g.Dimensions, 1, 3)); err != nil {
		return Model{}, err
	}
	side := sort.Search(g.Vertices, func(side int) bool {
		left := g.Vertices - 1
		for range g.Dimensions {
			left /= max(side, 1)
		}
		return left == 0 // side^dimensions >= vertices, without overflow
	})
	return Model{g.Vertices, 2 * g.Dimensions, func(ends []int, v int) []int {
		for stride := 1; stride <= v; stride *= side {
			if v/stride%side > 0 {
				ends = append(ends, v-stride, v)
			}
		}
		return ends
	}}, nil
}
