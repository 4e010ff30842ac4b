package pages_test

import (
	"runtime"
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

func TestADirtyArrayHoldsWhatIsWrittenThroughACollection(t *testing.T) {
	values := pages.Dirty[int64](1 << 20)
	for i := range values {
		values[i] = int64(i)
	}
	runtime.GC()
	clear(pages.Dirty[int64](1 << 20)) // which would land on a block that had been freed
	if last := values[len(values)-1]; len(values) != 1<<20 || last != 1<<20-1 {
		t.Errorf("the last of %d values is %d", len(values), last)
	}
}
