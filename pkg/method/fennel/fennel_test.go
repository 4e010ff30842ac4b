package fennel

import (
	"math"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method"
)

func TestScore(t *testing.T) {
	// A 4 by 4 grid has 24 edges, so for k = 4 alpha is 2 * 24 / 64 = 0.75.
	score := scoreOf(method.Even(graphtest.Grid(4, 4), 4, 0))
	for _, c := range []struct {
		links, weight int64
		size, want    float64
	}{
		{0, 1, 0, 0},
		{2, 1, 1, 2 - 0.75*1.5},
		{3, 1, 4, 3 - 0.75*1.5*2},
		{3, 2, 4, 3 - 2*0.75*1.5*2},
	} {
		if got := score(c.links, c.weight, c.size/4); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
