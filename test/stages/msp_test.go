package stages

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/test/product"
)

func TestMSPStages(t *testing.T) {
	runCases(t, []stageCase{
		{
			// Vertex 0 weighs 2 and its edges 4, so it gives 1/8 of 2^36, plus 1. Vertex 2 does not listen in this round.
			stage: "msp-vote", about: "divides by the sender's degree and weight", env: []string{"sunder_cap=10", "sunder_seed=1"},
			arrays: map[string][]int64{"clusters": {1, 0, 0}, "weights": {2, 1, 1}, "cluster-weights": {2, 2}},
			in:     "0|1:1 2:3\n", out: "000000|0|-|1 2\n000000|1|1|8589934593 8\n",
		},
		{
			stage: "msp-adopt", about: "adds up votes and minds the room",
			in: "0|1|-|1 1\n0|1|5|4 9\n0|1|5|4 9\n0|1|6|7 9\n" + // 8 for cluster 5 beat 7
				"0|2|-|2 3\n0|2|5|9 2\n0|2|6|1 3\n" + // too heavy for cluster 5
				"0|3|-|3 1\n0|3|5|9 0\n" + // nowhere to go
				"0|4|-|4 1\n" + // no edges
				"0|7|-|6 1\n0|7|5|2 9\n0|7|6|2 0\n", // a tie stays
			out: "1|5\n2|6\n3|5 beside\n4|-1 beside\n",
		},
		{stage: "msp-adopt", about: "needs sorted lines", in: "0|1|5|4 9\n", fails: true, stderr: "the receiver's own line"},
		{
			stage: "msp-member", about: "keys by cluster", arrays: map[string][]int64{"clusters": halves},
			in: "2|0 1 3\n3|2:7\n", out: "000000|0|2|0:1 1:1 3:1\n000000|1|3|2:7\n",
		},
		{stage: "msp-gather", about: "declares each super vertex", in: "0|0|2|3\n0|0|1|\n0|1|3|2\n", out: "0|*\n0|2|3\n0|1|\n1|*\n1|3|2\n"},
		{stage: "msp-ends", about: "keys by edge", in: "1|*\n1|3|2:7 4:1\n", out: "000000|*1\n000000|2-3|1 7\n000000|3-4|1 1\n"},
		{stage: "msp-pair", about: "drops inner edges", in: "0|*1|\n0|2-3|1 7\n0|2-3|0 7\n0|3-4|1 1\n0|3-4|1 1\n", out: "1|1 0\n0|1 7\n"},
		{stage: "msp-pair", about: "needs both ends", in: "0|2-3|1 7\n", fails: true, stderr: "the edge 2-3 is listed at one end only"},
		{stage: "msp-link", about: "sends to both ends", in: "1|1 0\n0|1 7\n", out: "000000|1>1 0>1:7 1<0:7\n"},
		{
			stage: "msp-project", about: "hands parts down", arrays: map[string][]int64{"parts": {5, 8}},
			in: "0|*\n0|2|3\n1|*\n1|3|2\n", out: "2|5\n3|8\n",
		},
	})
}

func TestStagesWorkInAShellPipe(t *testing.T) {
	// With no side files every vertex is its own cluster, so contraction gives the graph back.
	pipe := exec.Command("sh", "-c", `graph-arcs | sort | graph-adjacency |
		msp-member | sort | msp-gather | msp-ends | sort | msp-pair | msp-link | sort | graph-adjacency`)
	pipe.Dir, pipe.Env = t.TempDir(), []string{"LC_ALL=C", "PATH=" + product.Bin(t) + ":" + os.Getenv("PATH")}
	pipe.Stdin = strings.NewReader("1 2\n2 1\n10 2\n4 4\n")
	if got, err := pipe.Output(); err != nil || string(got) != "1\t2:1\n2\t1:1 10:1\n4\t\n10\t2:1\n" {
		t.Errorf("got %q, %v", got, err)
	}
}
