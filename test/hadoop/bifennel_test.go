//go:build hadoop

package hadoop

import "testing"

func TestBiFennelGivesTheBytesOfPipes(t *testing.T) {
	slow(t)
	graph := generated(t, "bipartite", "--vertices", "3000", "--communities", "20")
	sameBytes(t, "partition-edges", graph, "-k", "4", "--algorithm", "bifennel", "--driver-memory", "32KiB", "--reducers", "2")
}
