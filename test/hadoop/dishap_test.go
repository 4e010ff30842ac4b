//go:build hadoop

package hadoop

import "testing"

func TestDishapOnYARN(t *testing.T) {
	slow(t)
	graph := generated(t, "plc", "--vertices", "3000")
	sameBytes(t, "partition", graph, "-k", "4", "--algorithm", "dishap", "--driver-memory", "64KiB", "--task-memory", "64KiB", "--reducers", "1")
}
