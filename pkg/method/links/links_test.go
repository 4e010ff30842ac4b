package links_test

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/method/links"
)

func TestLinksListEachPartWithWeightOnce(t *testing.T) {
	l, partOf := links.New(3), []int32{2, 1, 2, 0}
	l.Gather([]int32{0, 1, 2, 3}, nil, partOf)
	if !slices.Equal(l.Parts(), []int32{2, 1, 0}) || l.To(2) != 2 {
		t.Errorf("unweighted: got the parts %v and %d towards 2", l.Parts(), l.To(2))
	}
	l.Gather([]int32{0, 1, 2}, []int64{0, 0, 5}, partOf)
	l.Add(0, 3)
	l.Add(2, 1)
	if !slices.Equal(l.Parts(), []int32{2, 0}) || l.To(0) != 3 || l.To(1) != 0 || l.To(2) != 6 {
		t.Errorf("weighted: got the parts %v with %d, %d, %d", l.Parts(), l.To(0), l.To(1), l.To(2))
	}
}
