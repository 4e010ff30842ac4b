package onepass

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

func TestBreadthFirstSpreadsFromItsRoot(t *testing.T) {
	order := BreadthFirst(graphtest.Path(9), 1)
	distance := func(v int32) int32 { return max(v-order[0], order[0]-v) }
	if len(order) != 9 || !slices.IsSortedFunc(order, func(a, b int32) int { return int(distance(a) - distance(b)) }) {
		t.Errorf("a path came as %v", order)
	}
}

func TestTheGreediestScoreKeepsTheLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 50)
		p := method.Even(g, rapid.IntRange(1, g.Vertices()).Draw(t, "k"), 0)
		parts, err := Partition(t.Context(), p, BreadthFirst(g, 1), func(links, _ int64, _ float64) float64 { return float64(links) })
		if err != nil || balance.LoadsOf(g, parts, p.K()).Overload(p.Limits) > 0 {
			t.Fatalf("got %v, %v under %v", parts, err, p.Limits)
		}
	})
}
