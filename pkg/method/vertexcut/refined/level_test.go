package refined

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

func TestContractDropsInnerNetsAndMergesTwins(t *testing.T) {
	pins := hyper.Lists{Offsets: []int64{0, 2, 4, 7, 9}, Items: []int32{0, 1, 0, 2, 3, 1, 0, 3, 4}}
	l := contract(hyper.New(pins.Transposed(5), 4), pins, []int32{0, 0, 1, 1, 2}, 3, 1)
	if !slices.Equal(l.Weights, []int64{5, 3, 1}) || !slices.Equal(l.Costs, []int32{2, 1}) || !slices.Equal(l.pins.Items, []int32{0, 1, 1, 2}) {
		t.Errorf("got the weights %v, the costs %v and the pins %v", l.Weights, l.Costs, l.pins)
	}
}
