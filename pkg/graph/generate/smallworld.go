package generate

import (
	"cmp"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// SmallWorld is a ring in which each vertex knows its Degree nearest, and a
// share of the ring's edges bring a shortcut to a random far vertex. Adding the
// shortcuts is Newman and Watts's variant, and Rewire is Watts and Strogatz's.
type SmallWorld struct {
	Vertices  int
	Degree    int
	Shortcuts float64
	Rewire    bool // a shortcut replaces its ring edge
}

// Model draws the graph that belongs to seed.
func (w SmallWorld) Model(seed uint64) (Model, error) {
	if err := cmp.Or(checkDegree(w.Vertices, w.Degree), checkRange("--shortcuts", w.Shortcuts, 0, 1)); err != nil {
		return Model{}, err
	}
	return Model{w.Vertices, w.Degree, func(ends []int, v int) []int {
		first := len(ends)
		for step := 1; step <= w.Degree/2; step++ {
			far, ok := w.shortcut(seed, v, step)
			ok = ok && !slices.Contains(ends[first:], far) && (far > v || !w.hasShortcut(seed, far, v))
			if !ok || !w.Rewire {
				ends = append(ends, v, (v+step)%w.Vertices)
			}
			if ok {
				ends = append(ends, v, far)
			}
		}
		return ends
	}}, nil
}

// shortcut is the far end, if any, that the ring edge from v to v+step brings.
func (w SmallWorld) shortcut(seed uint64, v, step int) (far int, ok bool) {
	draw := random.Hash(random.Hash(seed, v), step)
	beyondRing := w.Vertices - w.Degree - 1
	if beyondRing == 0 || random.Fraction(draw) >= w.Shortcuts {
		return 0, false
	}
	return (v + w.Degree/2 + 1 + random.Below(random.Hash(draw, 0), beyondRing)) % w.Vertices, true
}

func (w SmallWorld) hasShortcut(seed uint64, from, to int) bool {
	for step := 1; step <= w.Degree/2; step++ {
		if far, ok := w.shortcut(seed, from, step); ok && far == to {
			return true
		}
	}
	return false
}
