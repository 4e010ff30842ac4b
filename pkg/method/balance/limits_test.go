package balance

import (
	"slices"
	"testing"
)

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		total     int64
		imbalance float64
		sizes     []float64
		want      []int64
	}{
		{10, 0, nil, []int64{4, 4, 4}},
		{199, 0.03, nil, []int64{103, 103}},
		{200, 0.15, nil, []int64{115, 115}}, // 1.15 * 100 is below 115 in floating point
		{10, 1e30, nil, []int64{10, 10}},
		{1<<60 + 2, 0, nil, []int64{1<<59 + 1, 1<<59 + 1}},
		{81, 0.1, []float64{4, 2, 1, 1}, []int64{45, 23, 12, 12}},
	} {
		if got := Limits(c.total, len(c.want), c.imbalance, c.sizes); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestOverloadAddsUpEveryExcess(t *testing.T) {
	if got := (Loads{{5, 1}, {3, 9}}).Overload(Loads{{4, 4}, {6, 6}}); got != 4 {
		t.Errorf("got %d, want 4", got)
	}
}

func TestFloors(t *testing.T) {
	// The shares are 33.3, and 75 and 25.
	if got := Floors(100, 3, 0.97, nil); !slices.Equal(got, []int64{32, 32, 32}) {
		t.Errorf("got %v", got)
	}
	if got := Floors(100, 2, 0.6, []float64{3, 1}); !slices.Equal(got, []int64{45, 15}) {
		t.Errorf("got %v", got)
	}
	for imbalance, want := range map[float64]int64{0: 33, 0.03: 29, 0.1: 17} {
		if got := DefaultFloors(100, 3, imbalance, nil)[0][0]; got != want {
			t.Errorf("at an imbalance of %v got %d, want %d", imbalance, got, want)
		}
	}
	if got := DefaultFloors(100, 3, 0.2, nil); got != nil {
		t.Errorf("got %v", got)
	}
}
