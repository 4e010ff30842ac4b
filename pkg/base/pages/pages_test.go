package pages_test

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/pages"
)

func TestArraysOfAnySizeAreOrdinarySlices(t *testing.T) {
	for _, n := range []int{0, 3, 1 << 20} {
		values := pages.Make[int64](n)
		if !slices.Equal(values, make([]int64, n)) {
			t.Fatalf("Make(%d) is not %d zeros", n, n)
		}
		for i := range values {
			values[i] = int64(i)
		}
		if !slices.Equal(pages.Clone(values), values) {
			t.Fatalf("the clone of %d values differs", n)
		}
	}
}
