package random

import (
	"slices"
	"strconv"
	"testing"
)

func TestSourceIsSplitMix64(t *testing.T) {
	// The generator's published first output for state 0.
	if got := New(0).Uint64(); got != 0xe220a8397b1dcdaf {
		t.Errorf("got %#x", got)
	}
}

func TestHashesSpreadConsecutiveInputs(t *testing.T) {
	const buckets, draws = 31, 31000
	var numbers, texts [buckets]int
	for i := range draws {
		numbers[Below(Hash(1, i), buckets)]++
		texts[Below(HashText(1, "vertex number "+strconv.Itoa(i)), buckets)]++
	}
	for _, counts := range [][]int{numbers[:], texts[:]} {
		if slices.Min(counts) < 850 || slices.Max(counts) > 1150 {
			t.Errorf("uneven counts: %v", counts)
		}
	}
}

func TestPermutationHoldsEachNumberOnce(t *testing.T) {
	order := New(5).Permutation(50)
	if slices.IsSorted(order) {
		t.Error("not shuffled")
	}
	slices.Sort(order)
	if order[0] != 0 || order[49] != 49 || len(slices.Compact(order)) != 50 {
		t.Errorf("got %v", order)
	}
}
