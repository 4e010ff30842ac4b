package partition_test

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// solve also checks the result against every constraint.
func solve(t *testing.T, g *graph.Graph, o partition.Options) ([]int32, measure.Quality) {
	t.Helper()
	parts, err := partition.Graph(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	mustMeet(t, g, o, parts)
	quality, _ := measure.Partition(g, parts, o.K, 1)
	return parts, quality
}

// 19 communities fill 19 of 20 parts, and the least cut leaves the last all but empty.
func TestNoPartIsStarvedUnlessTheFloorIsOff(t *testing.T) {
	g, o := graphtest.Communities(19, 10), partition.Defaults(20)
	o.Imbalance = 0.06
	smallest := func(minShare *float64) int64 {
		o.MinShare = minShare
		parts, quality := solve(t, g.Graph, o)
		if ratio := quality.Cut / float64(g.Cut()); ratio > 1.3 {
			t.Errorf("the cut is %.2f of the planted one", ratio)
		}
		return slices.Min(balance.LoadsOf(g.Graph, parts, o.K)[0])
	}
	if off, aimed, promised := smallest(new(0.0)), smallest(nil), smallest(new(0.95)); off >= 133 || aimed < 133 || promised < 180 {
		t.Errorf("of a share of 190 the smallest part has %d with no floor, %d by default and %d at 0.95", off, aimed, promised)
	}
}

func TestANewPartIsFilledAsFarAsTheMovesAllow(t *testing.T) {
	g, o := graphtest.Communities(19, 10), partition.Defaults(20)
	o.Imbalance, o.From = 0.06, g.Parts
	for maxMoves, least := range map[float64]int64{0.01: 20, 0.1: 133} {
		o.MaxMoves = maxMoves
		if parts, _ := solve(t, g.Graph, o); balance.LoadsOf(g.Graph, parts, o.K)[0][19] < least {
			t.Errorf("with %v of the moves, the loads are %v", maxMoves, balance.LoadsOf(g.Graph, parts, o.K))
		}
	}
}

func TestEvenLoadCostsLittleCut(t *testing.T) {
	g, o := skewed(4000, 4), partition.Defaults(16)
	_, plain := solve(t, g, o)
	o.EdgeImbalance = new(0.05)
	if _, even := solve(t, g, o); plain.EdgeImbalance < 0.2 || even.Cut > 1.06*plain.Cut {
		t.Errorf("went from %+v to %+v", plain, even)
	}
}
