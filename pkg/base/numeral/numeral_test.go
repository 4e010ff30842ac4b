package numeral

import (
	"math"
	"strconv"
	"testing"
)

func TestAppendPrintsAsStrconvDoes(t *testing.T) {
	check := func(n int64, room int) {
		if got, want := string(Append(append(make([]byte, 0, room), 'x'), n)), "x"+strconv.FormatInt(n, 10); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	for n := range int64(10_000) { // every value of each half
		check(n, 16)
		check(n*10_000+9_999-n, 16)
	}
	for _, n := range []int64{-1, 7, 99_999_999, 100_000_000, math.MaxInt64} {
		check(n, 2)
		check(n, 32)
	}
}
