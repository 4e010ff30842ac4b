//go:build hadoop

package hadoop

import "testing"

func TestPulpOnYARN(t *testing.T) {
	slow(t)
	graph := generated(t, "plc", "--vertices", "3000")
	sameBytes(t, "partition", graph, "-k", "4", "--algorithm", "pulp-mm", "--driver-memory", "64KiB", "--task-memory", "64KiB", "--reducers", "2")
}
