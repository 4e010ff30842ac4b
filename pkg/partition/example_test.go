package partition_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// Two triangles with one edge between them fall into two parts. Vertex 0 is pinned to part 0.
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

// A file's ids come back through the IDs that were read with it.
func ExampleGraph_file() {
	ctx := context.Background()
	input, err := graphio.Read(ctx, []string{"testdata/friends.csv"}, graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	options := partition.Defaults(2)
	options.Name = input.IDs.Text
	parts, err := partition.Graph(ctx, input.Graph, options)
	if err != nil {
		log.Fatal(err)
	}
	for v, part := range parts {
		if part == parts[0] {
			fmt.Println(input.IDs.Text(int32(v)))
		}
	}
	// Output:
	// ant
	// bee
	// wasp
}
