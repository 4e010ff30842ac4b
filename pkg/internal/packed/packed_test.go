package packed_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

func TestARunOfNeighboursTakesTwoBytes(t *testing.T) {
	lists := packed.NewLists(101, false)
	var e packed.Encoder
	e.Add(100, []int32{90, 91, 92, 93, 95, 200}, nil)
	// The run from 90 takes 2 bytes, the gap of 2 takes 1, and that of 105 takes 2.
	if e.Store(lists, 100); lists.Bytes() != 5 {
		t.Errorf("the list takes %d bytes", lists.Bytes())
	}
}

// anyEnd favours runs and the ends of the range, where gaps wrap round.
var anyEnd = rapid.OneOf(rapid.Int32Range(0, 6), rapid.Int32(), rapid.SampledFrom([]int32{math.MinInt32, math.MaxInt32}))

func TestListsComeBackInTheirOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		targets := rapid.SliceOf(rapid.SliceOf(anyEnd)).Draw(t, "targets")
		weighted := rapid.Bool().Draw(t, "weighted")
		lists, weights := packed.NewLists(len(targets), weighted), make([][]int64, len(targets))
		var e packed.Encoder
		var total int64
		first := 0
		for v, list := range targets {
			if weighted {
				weights[v] = rapid.SliceOfN(rapid.Int64Range(0, 1<<50), len(list), len(list)).Draw(t, "weights")
			}
			for _, weight := range weights[v] {
				total += weight
			}
			if e.Add(int32(v), list, weights[v]); v == len(targets)-1 || rapid.Bool().Draw(t, "store") {
				e.Store(lists, first)
				first = v + 1
			}
		}
		for v, want := range targets {
			got, gotWeights := make([]int32, len(want)), make([]int64, len(weights[v]))
			lists.Touch(int32(v))
			if lists.Decode(int32(v), got, gotWeights); !slices.Equal(got, want) || !slices.Equal(gotWeights, weights[v]) {
				t.Fatalf("vertex %d has %v of the weights %v", v, got, gotWeights)
			}
		}
		if lists.Weight() != total {
			t.Fatalf("the weights add up to %d, not %d", total, lists.Weight())
		}
	})
}

func TestEdgesComeBackInTheirOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOf(anyEnd).Draw(t, "ends")
		want = want[:len(want)&^1]
		edges := packed.EdgesOf(slices.Clone(want), nil)
		var buffer []int32
		edges.Pack()
		edges.Change(&buffer, slices.Reverse)
		if slices.Reverse(want); !slices.Equal(edges.Ends(&buffer), want) {
			t.Fatalf("got %v", edges.Ends(&buffer))
		}
	})
}
