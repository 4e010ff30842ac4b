package partition

import "github.com/sunder-graph/sunder/pkg/method/wdfs"

func init() {
	register(algorithm{name: "wdfs", honours: []string{"sizes", "edge-imbalance"}, run: thenRebalance(wdfs.Partition)})
}
