package stages

import "testing"

func TestDishapStages(t *testing.T) {
	// Vertex 3 is on the wrong side.
	meeting := map[string][]int64{"parts": {0, 0, 0, 0, 1, 1}, "weights": ones, "slices": make([]int64, 6), "room": {0, 1}}
	const bids = "000000|1|499999999999|3|0 1 1 1|2 4 5\n000000|1|500000000000|4|1 0 0 1|3 5\n"
	runCases(t, []stageCase{
		{
			stage: "dishap-sketch", about: "sends a sketch to each bucket of neighbours", env: []string{"sunder_bucket=8"},
			in: "7|8 9\n10|\n", out: "000000|0|7 2|PYp7g6uWH/c=\n000001|1|7 2|PYp7g6uWH/c=|8 9\n",
		},
		{
			stage: "dishap-rate", about: "refuses an edge with one end", fails: true, stderr: "vertex 7 lists 8, which sent no sketch",
			in: "000001|1|7 1|AAAACA==|8\n",
		},
		{stage: "dishap-rate", about: "refuses broken marks", fails: true, stderr: "marks in base 64", in: "000001|0|7 1|AAA\n"},
		{
			stage: "dishap-pick", about: "picks nothing over the cap", env: []string{"sunder_cap=3"},
			arrays: map[string][]int64{"weights": {2, 2, 2}}, in: "0|1:5 2:9\n",
		},
		{
			stage: "dishap-bid", about: "ranks by gain and weighs the cut", arrays: meeting,
			in: "3|2 4 5\n4|3 5\n", out: bids, stderr: "cut,3\n",
		},
		{stage: "dishap-trade", about: "moves the vertex that gains", arrays: meeting, in: bids, out: "3|-1 0 1 1 1\n"},
		{
			stage: "dishap-trade", about: "swaps when there is no room", arrays: map[string][]int64{"room": {0, 0}},
			in: "0|1|0|3|0 1 5 2\n0|1|1|4|1 0 -1 2\n", out: "3|4 0 1 4 0\n",
		},
	})
}
