package stages

import "testing"

func TestMultilevelStages(t *testing.T) {
	// Vertex 3 is on the wrong side.
	offCentre := []int64{0, 0, 0, 0, 1, 1}
	const grouped = "0|0|0|0|1 2\n0|1|0|0|0 2\n0|2|0|0|0 1 3\n0|3|0|0|2 4 5\n0|4|0|0|3 5\n0|5|0|0|3 4\n"
	refining := func(room, groups []int64) map[string][]int64 {
		return map[string][]int64{"parts": offCentre, "weights": ones, "room": room, "groups": groups}
	}
	returning := refining([]int64{0, 2}, []int64{0, 0})
	returning["previous"] = offCentre
	runCases(t, []stageCase{
		{
			stage: "multilevel-cluster", about: "follows the clusters of vertices outside the piece", env: []string{"sunder_cap=3", "sunder_round=1"},
			arrays: map[string][]int64{"clusters": {0, 0, 1, 2, 3, 3}, "cluster-weights": {2, 1, 1, 2}},
			in:     "2|0 1 3\n3|2 4 5\n", out: "2|0\n3|3\n",
		},
		{
			stage: "multilevel-cluster", about: "lets only one end of an edge between pieces move", env: []string{"sunder_memory=1"},
			in: "0|1\n1|0\n", out: "0|1\n",
		},
		{
			stage: "multilevel-cluster", about: "groups leaves of a full cluster and lone vertices", env: []string{"sunder_cap=1"},
			in: "1|0\n2|0\n3|\n", out: "1|0 beside\n2|0 beside\n3|-1 beside\n",
		},
		{
			stage: "multilevel-group", about: "sends a vertex with its part", env: []string{"sunder_groups=2"},
			arrays: map[string][]int64{"parts": halves, "groups": {1, 0}},
			in:     "1|0 2\n3|2 4 5\n", out: "000001|000000000001|000000000000|1|0 2\n000000|000000000003|000000000000|0|2 4 5\n",
		},
		{
			stage: "multilevel-group", about: "sends only the border",
			arrays: map[string][]int64{"parts": halves, "groups": {-1, -1}},
			in:     triangles, out: "000000|000000000002|000000000000|0|0 1 3\n000000|000000000003|000000000000|0|2 4 5\n",
		},
		{
			stage: "multilevel-refine", about: "improves a whole group", arrays: refining([]int64{0, 2}, []int64{0, 0}),
			in: grouped, out: "3|1\n", stderr: "cut,4\nreporter:counter:sunder,gain,1\n",
		},
		{
			stage: "multilevel-refine", about: "counts neighbours outside the piece", arrays: refining([]int64{0, 2}, []int64{-1, -1}),
			in: "0|3|0|0|2 4 5\n", out: "3|1\n",
		},
		{
			stage: "multilevel-refine", about: "keeps to its share of the room", env: []string{"sunder_groups=3"},
			arrays: refining([]int64{0, 1}, []int64{-1, -1}), in: "0|3|0|0|2 4 5\n",
		},
		{
			stage: "multilevel-refine", about: "keeps to the moves", env: []string{"sunder_moves=0"},
			arrays: returning, in: grouped,
		},
	})
}
