package budget

import (
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
)

func TestGraphDataBindsSmallBudgets(t *testing.T) {
	// 100 vertices take 800 bytes, which leaves 1200.
	if plain, weighted := Bytes(2000).Arcs(100, false), Bytes(2000).Arcs(100, true); plain != 300 || weighted != 100 {
		t.Errorf("got %d and %d arcs, want 300 and 100", plain, weighted)
	}
}

func TestArcsIsWhereTheShareReachesOne(t *testing.T) {
	for _, b := range []Bytes{5000, 2 * bytesize.MiB, 2 * bytesize.GiB} {
		for _, weighted := range []bool{false, true} {
			if arcs := b.Arcs(100, weighted); b.Share(100, arcs, weighted) > 1 || b.Share(100, arcs+1, weighted) <= 1 {
				t.Errorf("%d bytes: %d arcs are not the most that fit", b, arcs)
			}
		}
	}
}
