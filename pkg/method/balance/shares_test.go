package balance

import (
	"math"
	"slices"
	"testing"
)

func TestShares(t *testing.T) {
	for _, c := range []struct {
		total        int64
		limits, want []int64
	}{
		{10, []int64{4, 4, 4}, []int64{3, 3, 4}},
		{8, []int64{6, 0, 2}, []int64{6, 0, 2}},
		{0, []int64{0, 0}, []int64{0, 0}},
		{1 << 62, []int64{math.MaxInt64, math.MaxInt64}, []int64{1 << 61, 1 << 61}},
	} {
		if got := Shares(c.total, c.limits); !slices.Equal(got, c.want) {
			t.Errorf("%d over %v gives %v, want %v", c.total, c.limits, got, c.want)
		}
	}
}
