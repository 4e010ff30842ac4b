package hashing

import (
	"math"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method"
)

func TestFourPartsCutThreeQuartersEvenly(t *testing.T) {
	g := graphtest.Grid(100, 100)
	got, err := measure.Partition(g, Partition(method.Even(g, 4, 0)), 4, 1)
	if err != nil || math.Abs(got.CutFraction-0.75) > 0.02 || got.Imbalance > 0.06 {
		t.Errorf("got %+v, %v", got, err)
	}
}
