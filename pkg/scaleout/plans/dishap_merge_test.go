package plans

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// merged runs mergePicks on clusters of weight 1, with the least memory. A pick is
// a cluster, its choice and the rank.
func merged(t *testing.T, clusters, most int64, picks [][3]int64) (clusterOf, offsets, weights []int64) {
	t.Helper()
	state, err := steps.Request{DriverMemory: 1}.Start()
	if err != nil {
		t.Fatal(err)
	}
	err = steps.Step("merge", func(r *steps.Run) error {
		r.Totals = []int64{clusters, 0}
		r.Levels = []steps.Level{{Vertices: clusters, Weights: r.WriteArray("weights", 2, 1, func(out *array.Writer) {
			for range clusters {
				out.Add(1, 0)
			}
		})}}
		r.Outputs = map[string]string{pickJob.Name: r.WriteLines("picks", func(out *stream.Writer) {
			for _, pick := range picks {
				out.Int(pick[0]).Tab().Int(pick[1]).Space().Int(pick[2]).End()
			}
		})}
		mergePicks(r, most)
		clusterOf, offsets = r.Scan(r.Level().Clusters).Column(0), r.Scan(r.Held[offsetsKey(0)]).Column(0)
		weights = r.Scan(r.Level().ClusterWeights).Column(0)
		return nil
	}).Run(t.Context(), &plan.Desk{Dir: t.TempDir(), State: state})
	if err != nil {
		t.Fatal(err)
	}
	return clusterOf, offsets, weights
}

func TestTheStrongestPicksMergeUnderTheCap(t *testing.T) {
	// On the path 0 -5- 1 -9- 2 -7- 3 -2- 4, the clusters 1, 2 and 3 fill the cap.
	// Cluster 3 has a second, weaker line, as a hub may, and 5 has none.
	clusterOf, offsets, weights := merged(t, 6, 3, [][3]int64{{3, 4, 2}, {0, 1, 5}, {1, 2, 9}, {2, 1, 9}, {3, 2, 7}, {4, 3, 2}})
	if !slices.Equal(clusterOf, []int64{1, 0, 0, 0, 2, 3}) || !slices.Equal(offsets, []int64{0, 0, 1, 2, 0, 0}) || !slices.Equal(weights, []int64{3, 1, 1, 1}) {
		t.Errorf("got the clusters %v, offsets %v and weights %v", clusterOf, offsets, weights)
	}
}

func TestAStarLargerThanABatchStillMerges(t *testing.T) {
	const clusters = 10_000
	picks := [][3]int64{{0, 1, 1}}
	for leaf := int64(1); leaf < clusters; leaf++ {
		picks = append(picks, [3]int64{leaf, 0, 1})
	}
	clusterOf, offsets, weights := merged(t, clusters, clusters, picks)
	if len(weights) < 2 || len(weights) > 20 {
		t.Fatalf("%d clusters came out, want one for each of a few batches", len(weights))
	}
	taken := map[[2]int64]bool{}
	for v, cluster := range clusterOf {
		place := [2]int64{cluster, offsets[v]}
		if taken[place] || offsets[v] >= weights[cluster] {
			t.Fatalf("vertex %d lies at %d in a cluster of %d, or on another", v, offsets[v], weights[cluster])
		}
		taken[place] = true
	}
}
