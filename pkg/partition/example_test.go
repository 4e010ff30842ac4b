package partition_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// Two triangles that share one edge between them fall into two parts.
func ExampleGraph() {
	edges := graph.EdgeList{Ends: []int32{0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3, 2, 3}}
	g, _, err := graph.Build(6, 0, edges)
	if err != nil {
		log.Fatal(err)
	}
	options := partition.Defaults(2)
	options.Fixed = []int32{0, partition.Free, partition.Free, partition.Free, partition.Free, partition.Free}
	parts, err := partition.Graph(context.Background(), g, options)
	if err != nil {
		log.Fatal(err)
	}
	quality, err := measure.Partition(g, parts, options.K, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(parts, "cut", quality.Cut)
	// Output: [0 0 0 1 1 1] cut 1
}
