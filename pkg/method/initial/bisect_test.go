package initial_test

import (
	"testing"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/initial"
)

func TestBisectMatchesBruteForce(t *testing.T) {
	for name, g := range tinyGraphs {
		sides := initial.Bisect(t.Context(), method.Even(g, 2, 0), 8).Sides
		if got, want := cutOf(g, sides, 2), leastBisection(g); got != want {
			t.Errorf("%s: cut %v, want %v", name, got, want)
		}
	}
}
