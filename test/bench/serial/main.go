// Serial partitions a graph on two threads, and prints the seconds in which no loop ran on
// both. A loop that was too short to be shared counts among them. The parts are written,
// but it does not wait for the disk.
//
//	go run ./test/bench/serial GRAPH K PARTS
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/sunder"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: serial GRAPH K PARTS")
	}
	k, err := strconv.Atoi(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	parts, err := os.Create(os.Args[3])
	if err != nil {
		log.Fatal(err)
	}
	summary, err := sunder.Partition(context.Background(), sunder.PartitionRequest{
		Input: sunder.Input{Paths: os.Args[1:2]}, K: k, Output: sunder.Output{Writer: parts},
		Settings: sunder.Settings{Threads: 2, TuneRuntime: true},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Seconds.Total - parallel.Forked().Seconds())
}
