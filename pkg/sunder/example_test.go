package sunder_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/sunder-graph/sunder/pkg/sunder"
)

// A file goes through the pipes engine to shards. The stage binaries are found on
// the PATH here; Engine.Binaries can name their folder.
func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(dir)

	ctx := context.Background()
	input := sunder.Input{Paths: []string{"testdata/friends.csv"}}
	engine := sunder.Engine{Name: sunder.Pipes, DriverMemory: 64 << 20}
	parts := filepath.Join(dir, "parts.tsv")

	partition, err := sunder.Partition(ctx, sunder.PartitionRequest{
		Input: input, K: 2, Engine: engine, Output: sunder.Output{Path: parts},
	})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(partition.Vertices, "vertices, cut", partition.Cut, "on", partition.Engine)

	shards, err := sunder.Shard(ctx, sunder.ShardRequest{
		Input: input, Parts: parts, Engine: engine, Output: sunder.Output{Path: filepath.Join(dir, "shards")},
	})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(shards.K, "shards with", shards.Halo, "halo rows")
	// Output:
	// 6 vertices, cut 1 on pipes
	// 2 shards with 2 halo rows
}
