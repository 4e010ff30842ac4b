package ident

import "testing"

func TestNumberingSurvivesGrowth(t *testing.T) {
	var n Numbering
	for range 2 {
		for i := range int64(5000) {
			if got := n.Of(i << 20); int64(got) != i {
				t.Fatalf("value %d has the number %d", i<<20, got)
			}
		}
	}
}
