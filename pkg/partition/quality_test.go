package partition_test

import (
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/partition"
)

func TestEveryAlgorithmComesNearThePlantedCut(t *testing.T) {
	names := []string{"communities", "small world", "tiles"}
	graphs := []graphtest.Planted{graphtest.Communities(8, 40), graphtest.SmallWorld(4, 6000), graphtest.Tiles(3, 26)}
	// The most cut over the planted one, on each graph. Label propagation finds the
	// small groups but not the parts that they make up, which is a ratio of about 2.9.
	bounds := map[string][3]float64{
		"multilevel": {1.01, 1.01, 1.17}, "msp": {1.12, 1.05, 1.7}, "dishap": {2.55, 1.12, 4.5}, "wdfs": {1.4, 1.14, 1.6},
		"pulp": {3, 2.55, 7.6}, "pulp-m": {3, 2.5, 6.6}, "pulp-mm": {3, 2.5, 6.6}, "spinner": {3.1, 2.85, 6.5},
		"blp": {3.15, 3.3, 10}, "fennel": {4.9, 3.1, 3}, "ldg": {5.9, 4.4, 3.6}, "hash": {12, 11, 35},
	}
	for _, algorithm := range partition.Algorithms() {
		for i, g := range graphs {
			o := partition.Defaults(g.K)
			o.Algorithm = algorithm
			parts, err := partition.Graph(t.Context(), g.Graph, o)
			if err != nil {
				t.Fatal(err)
			}
			if ratio := cutOf(g.Graph, parts, g.K) / float64(g.Cut()); ratio > bounds[algorithm][i] {
				t.Errorf("%s cuts %.3f of the planted cut of the %s, want at most %v", algorithm, ratio, names[i], bounds[algorithm][i])
			}
		}
	}
}
