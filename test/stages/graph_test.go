package stages

import (
	"strings"
	"testing"
)

func TestSharedStages(t *testing.T) {
	const text = "2305843009213693957" // a key of a text
	runCases(t, []stageCase{
		{
			stage: "graph-ids", about: "sums degrees by block and keeps a loop's vertex",
			in:  "# comment\n9 7\n7 70000\n3 3\n",
			out: "000000|000000000000|3:0 7:2 9:1\n000000|000000000001|70000:1\n" + `000000|~|{"places":0,"largest":1,"count":3}` + "\n",
		},
		{stage: "graph-ids", about: "quotes a bad line", in: "1 2\nlonely\n", fails: true, stderr: `malformed line "lonely"`},
		{
			stage: "graph-dictionary", about: "merges a block",
			in:  "000000|000000000000|9:1 7:2\n000000|000000000000|3:0 7:1\n000000|200000000000|" + text + ":4|a\\tb\n",
			out: "3|0\n7|3\n9|1\n" + text + "|4|a\\tb\n",
		},
		{
			stage: "graph-dictionary", about: "notices two texts with one key",
			in:  "000000|200000000000|" + text + ":1|a\n000000|200000000000|" + text + ":1|b\n",
			out: text + "|2|a\n", stderr: "reporter:counter:sunder,collisions,1\n",
		},
		{
			stage: "graph-arcs", about: "numbers the ends and routes by range",
			arrays: map[string][]int64{"keys": {3, 7, 9}, "ranges": {2}},
			in:     "9 7\n3 3\n", out: "000000|1<2 0>0\n000001|2>1\n", stderr: "reporter:counter:sunder,loops,1\n",
		},
		{
			stage: "graph-adjacency", about: "merges repeats and both directions",
			in:  "0|1>2 1<2 1>2 5>5\n0|1<0 0>1 2<1 2<1 2>1\n",
			out: "0|1\n1|0 2\n2|1\n5|\n", stderr: "edges,2\nreporter:counter:sunder,one_way,0\nreporter:counter:sunder,repeats,1\nreporter:counter:sunder,reversed,1\n",
		},
		{stage: "graph-adjacency", about: "sums weights", in: "0|7>9:2 7<9:1 7>8:5\n", out: "7|8:5 9:3\n"},
		{stage: "graph-adjacency", about: "counts a mirrored edge once", env: []string{"sunder_mirrored=1"}, in: "0|7>9:2 7<9:2\n", out: "7|9:2\n"},
		{stage: "graph-adjacency", about: "keeps direction", env: []string{"sunder_directed=1"}, in: "0|7>9 9<7\n", out: "7|9\n9|\n"},
		{stage: "graph-adjacency", about: "quotes a bad line", in: "0|7-9\n", fails: true, stderr: `malformed line "0\t7-9": expected an arc`},
		{
			stage: "graph-contract", about: "sums the arcs between clusters",
			arrays: map[string][]int64{"clusters": {0, 0, 1, 2, 2, 2}},
			in:     triangles, out: "000000|0>0 0>1:2 1>1 1>0:2 1>2:1 2>2 2>1:1\n",
		},
		{stage: "graph-degrees", about: "joins a hub's lines", in: "0|1 2\n0|3\n1|0:5\n4|\n", out: "0|3\n1|1\n4|0\n"},
		{
			stage: "graph-measure", about: "counts each part", env: []string{"sunder_k=2"},
			arrays: map[string][]int64{"parts": {0, 0, 0, 0, 1, 1}},
			in:     triangles, out: "0|4 10 10 2 1\n1|2 4 4 2 2\n",
		},
		{
			stage: "graph-measure", about: "counts a split hub once", env: []string{"sunder_k=2", "sunder_memory=1"},
			arrays: map[string][]int64{"parts": {0, 1, 1}},
			in:     strings.Repeat("0|1 2\n", 3), out: "0|1 6 6 6 1\n",
		},
		{stage: "graph-measure", about: "needs its side file", in: triangles, fails: true, stderr: "open parts"},
		{
			stage: "graph-rebalance", about: "offers the vertices of a heavy part",
			arrays: map[string][]int64{"parts": {0, 0, 0, 0, 1, 1}, "weights": ones, "room": {-1, 1}},
			in:     triangles, out: "0|0 -1 -2048\n1|0 -1 -2048\n2|0 -1 -3072\n3|0 1 1024\n",
		},
	})
}
