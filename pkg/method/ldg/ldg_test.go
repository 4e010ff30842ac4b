package ldg

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/internal/onepass"
)

func TestFullnessOutweighsNeighbours(t *testing.T) {
	// Parts hold 4. When vertex 4 comes, part 0 has the path 0-1-2 and part 1 has
	// vertex 3. Its two edges into part 0 score 2 * (1 - 3/4), its one into part 1
	// scores 1 - 1/4. The lone vertex 5 then takes the emptier part.
	g := graphtest.Edges(8, 0, 1, 1, 2, 4, 0, 4, 1, 4, 3, 6, 2, 7, 2)
	parts, err := onepass.Partition(t.Context(), method.Even(g, 2, 0), []int32{0, 1, 2, 3, 4, 5, 6, 7}, score)
	// Vertex 6 fills part 0, so vertex 7 cannot follow its neighbour.
	if want := []int32{0, 0, 0, 1, 1, 1, 0, 1}; err != nil || !slices.Equal(parts, want) {
		t.Errorf("got %v, %v; want %v", parts, err, want)
	}
}
