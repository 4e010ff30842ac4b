package stages

import "testing"

func TestEdgeStages(t *testing.T) {
	// The favourites are 0 to 3. Vertex 4 has the neighbours 0, 1 and 2, and vertex 5 has 2 and 3.
	const graph = "0|4\n1|4\n2|4 5\n3|5\n4|0 1 2\n5|2 3\n"
	shard := func(parts, room []int64) map[string][]int64 {
		return map[string][]int64{"parts": parts, "weights": {1, 1, 2, 1}, "room": room}
	}
	runCases(t, []stageCase{
		{
			stage: "bifennel-nets", about: "counts the placed neighbours", env: []string{"sunder_end=4"},
			arrays: map[string][]int64{"parts": {1, 1, 0, -1, -1, -1}},
			in:     graph, out: "000000|000000000004|000000000000|2 1:2 0:1|0 1 2\n000000|000000000005|000000000000|1 0:1|2 3\n",
		},
		{
			stage: "bifennel-nets", about: "sends nothing for an empty batch", env: []string{"sunder_end=4", "sunder_to=0"},
			arrays: map[string][]int64{"parts": {1, 1, 0, -1, -1, -1}}, in: graph,
		},
		{
			stage: "bifennel-stream", about: "follows the copies of other shards", env: []string{"sunder_limit=4"},
			arrays: shard([]int64{0, 0, 1, -1}, []int64{3, 2}), in: "0|5|0|1 1:1|3\n", out: "3|1\n",
		},
		{
			stage: "bifennel-stream", about: "keeps to its share of the room", env: []string{"sunder_limit=12", "sunder_shards=3"},
			arrays: shard([]int64{0, 0, 1, -1}, []int64{3, 2}), in: "0|5|0|1 1:1|3\n", out: "3|0\n",
		},
		{stage: "bifennel-stream", about: "quotes a bad line", arrays: shard(ones, ones), in: "0|5|0|1 7:1|3\n", fails: true, stderr: "a number from 0 to 1"},
		{
			stage: "bifennel-refine", about: "saves a copy", env: []string{"sunder_limit=5"},
			arrays: shard([]int64{0, 0, 0, 1}, []int64{1, 4}), in: "0|5|0|2 0:1 1:1|3\n", out: "3|0\n",
		},
		{
			// Under the seed 1, the neighbours 9 and 10 hash to part 1, and 11 to part 0.
			stage: "aweto-place", about: "joins a hub's lines and skips the other side", env: []string{"sunder_end=7"},
			in: "1|9 10\n1|11\n9|1\n", out: "1|1\n",
		},
		{
			stage: "hdrf-place", about: "follows earlier copies and keeps its own edges balanced", env: []string{"sunder_slack=0"},
			arrays: map[string][]int64{"copies": {2, 0, 0}, "weights": {2, 1, 1}},
			in:     "0|1 2\n1|0\n2|0\n", out: "0|1:1 2:0\n",
		},
	})
}
