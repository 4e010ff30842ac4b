package ident

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestNumberingCountsAsAMapDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var values []int64
		for _, first := range rapid.SliceOf(rapid.Int64()).Draw(t, "firsts") {
			for i := range int64(300) { // enough to make the table grow
				values = append(values, first+i%200<<32)
			}
		}
		want, seen := make([]int32, len(values)), map[int64]int32{}
		for i, value := range values {
			if _, found := seen[value]; !found {
				seen[value] = int32(len(seen))
			}
			want[i] = seen[value]
		}
		var n Numbering
		got, found := make([]int32, len(values)), make([]int32, len(values))
		n.OfAll(got, values)
		n.FindAll(found, values)
		if _, known := seen[-77]; !slices.Equal(got, want) || !slices.Equal(found, want) || !known && n.Find(-77) != -1 {
			t.Fatal("the numbers differ")
		}
	})
}
