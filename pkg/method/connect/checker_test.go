package connect_test

import (
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method/connect"
)

// In a grid of 3 x 3, vertex 1 lies between 0 and 2, and above the centre.
func TestAMoveMustLeaveAWayRoundAndTouchItsTarget(t *testing.T) {
	checker := connect.NewChecker(graphtest.Grid(3, 3))
	for _, c := range []struct {
		parts []int32
		want  bool
	}{
		{[]int32{0, 0, 0, 0, 1, 0, 0, 0, 0}, true},  // the ring goes round the other way
		{[]int32{0, 0, 0, 0, 1, 0, 0, 1, 0}, false}, // the ring is open
		{[]int32{0, 0, 0, 0, 0, 0, 0, 1, 0}, false}, // part 1 is out of reach
	} {
		if got := checker.Survives(c.parts, 1, 1); got != c.want {
			t.Errorf("%v: got %v", c.parts, got)
		}
	}
}
