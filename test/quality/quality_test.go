// Package quality holds every algorithm on pipes to a result near the known best.
// It knows only the command, and gives it budgets so small that the jobs do the work.
package quality

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/partition"
	"github.com/sunder-graph/sunder/test/product"
)

type summary struct {
	Cut, Modularity   float64
	ReplicationFactor float64 `json:"replication_factor"`
	Jobs              int
	RoundCuts         []float64 `json:"round_cuts"`
}

// onPipes runs a command on g with a driver that holds about a tenth of it. With
// usesJobs, that must take more jobs than a run in which the driver holds it all.
func onPipes(t *testing.T, g graphtest.Planted, usesJobs bool, command string, flags ...string) summary {
	t.Helper()
	dir := t.TempDir()
	var edges []byte
	for v := range int32(g.Vertices()) {
		for _, u := range g.Neighbours(v) {
			if v < u {
				edges = fmt.Appendf(edges, "%d\t%d\n", v, u)
			}
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "graph.tsv"), edges, 0o644); err != nil {
		t.Fatal(err)
	}
	run := func(driverMemory string) (s summary) {
		var stderr bytes.Buffer
		call := exec.Command(filepath.Join(product.Bin(t), "sunder"), command, "graph.tsv", "-o", driverMemory+".tsv", "--json", "--quiet",
			"--engine", "pipes", "--reducers", "3", "--driver-memory", driverMemory)
		call.Args, call.Dir, call.Stderr, call.Env = append(call.Args, flags...), dir, &stderr, append(os.Environ(), "TMPDIR="+dir)
		output, err := call.Output()
		if err == nil {
			err = json.Unmarshal(output, &s)
		}
		if err != nil {
			t.Fatalf("%v: %v\n%s", call.Args[1:], err, &stderr)
		}
		return s
	}
	small := run("64KiB")
	if usesJobs {
		if roomy := run("1GiB"); small.Jobs <= roomy.Jobs {
			t.Errorf("a small driver took %d jobs and a large one %d, so the jobs were not tested", small.Jobs, roomy.Jobs)
		}
	}
	return small
}

func mustBeWithin(t *testing.T, figure string, got, best, most float64) {
	t.Helper()
	if t.Logf("%.3f of the planted one", got/best); got > most*best {
		t.Errorf("the %s is %.4g, which is %.3f of the planted one; want at most %v", figure, got, got/best, most)
	}
}

func TestPartition(t *testing.T) {
	communities, smallWorld := graphtest.Communities(4, 60), graphtest.SmallWorld(4, 6000)
	// The most cut over the planted one, on each graph. Label propagation finds the
	// small groups but not the parts that they make up, which is a ratio of about 2.9.
	bounds := map[string][2]float64{
		"multilevel": {1.05, 1.05}, "msp": {1.35, 1.15}, "dishap": {3.1, 1.3}, "wdfs": {1.7, 1.3},
		"pulp": {3.3, 3}, "pulp-m": {3.3, 3}, "pulp-mm": {3.3, 3}, "spinner": {3.3, 3.1}, "hash": {12, 11},
		"blp": {}, "fennel": {}, "ldg": {}, // in memory only
	}
	for _, algorithm := range partition.Algorithms() {
		most, known := bounds[algorithm]
		if !known {
			t.Errorf("%s has no bound", algorithm)
		}
		for i, g := range []graphtest.Planted{communities, smallWorld} {
			if most[i] == 0 {
				continue
			}
			t.Run(algorithm+"/"+[]string{"communities", "small world"}[i], func(t *testing.T) {
				t.Parallel()
				s := onPipes(t, g, i == 0 && algorithm != "hash", "partition", "-k", strconv.Itoa(g.K), "--algorithm", algorithm)
				mustBeWithin(t, "cut", s.Cut, float64(g.Cut()), most[i])
				if algorithm == "dishap" && i == 1 && s.Cut >= s.RoundCuts[0] {
					t.Errorf("the swaps gained nothing: %v", s.RoundCuts)
				}
			})
		}
	}
}

// No two parts fit a task, so refinement sees only borders, and cannot make up for a bad top cut.
func TestMultilevelWithSmallTasks(t *testing.T) {
	t.Parallel()
	g := graphtest.SmallWorld(4, 6000)
	s := onPipes(t, g, false, "partition", "-k", "4", "--task-memory", "128KiB")
	mustBeWithin(t, "cut", s.Cut, float64(g.Cut()), 1.01)
}

// The first part is a fifth too large. Only the vertices at its borders should leave.
func TestEvictionFollowsTheEdges(t *testing.T) {
	t.Parallel()
	g := graphtest.SmallWorld(4, 6000)
	parts := slices.Clone(g.Parts)
	queue := []int32{int32(slices.Index(parts, 1))}
	for taken := 0; taken < 300; queue = queue[1:] {
		if v := queue[0]; parts[v] == 1 {
			parts[v], queue, taken = 0, append(queue, g.Neighbours(v)...), taken+1
		}
	}
	s := onPipes(t, g, false, "partition", "-k", "4", "--task-memory", "128KiB", "--from", partsFile(t, parts), "--max-moves", "0.045", "--preset", "fast")
	mustBeWithin(t, "cut", s.Cut, float64(g.Cut()), 1.2)
}

// The parts are even, so only refinement by borders can bring the strays back.
func TestBordersTakeStraysBack(t *testing.T) {
	t.Parallel()
	g := graphtest.SmallWorld(4, 6000)
	parts := slices.Clone(g.Parts)
	for v := 0; v < len(parts); v += 47 {
		parts[v] = (parts[v] + 1) % 4
	}
	s := onPipes(t, g, false, "partition", "-k", "4", "--task-memory", "128KiB", "--from", partsFile(t, parts))
	mustBeWithin(t, "cut", s.Cut, float64(g.Cut()), 1.05)
}

func partsFile(t *testing.T, parts []int32) string {
	t.Helper()
	var rows []byte
	for v, part := range parts {
		rows = fmt.Appendf(rows, "%d\t%d\n", v, part)
	}
	from := filepath.Join(t.TempDir(), "old.tsv")
	if err := os.WriteFile(from, rows, 0o644); err != nil {
		t.Fatal(err)
	}
	return from
}

func TestPartitionEdges(t *testing.T) {
	g := graphtest.Ratings(4, 1200)
	planted := replication.Of(g.Graph, g.Left, g.ArcParts(), g.K, 1)
	// The most copies over those of the planted parts.
	bounds := map[string]float64{"refined": 1.04, "bifennel": 1.28, "aweto": 1.48, "hdrf": 1.85, "bicut": 1.52, "grid": 2.5, "hash": 3.1}
	for _, algorithm := range vertexcut.Algorithms {
		t.Run(algorithm, func(t *testing.T) {
			t.Parallel()
			s := onPipes(t, g, !vertexcut.Options{Algorithm: algorithm}.Hashes(), "partition-edges", "-k", strconv.Itoa(g.K), "--algorithm", algorithm)
			mustBeWithin(t, "replication factor", s.ReplicationFactor, planted.ReplicationFactor, bounds[algorithm])
		})
	}
}

func TestCluster(t *testing.T) {
	t.Parallel()
	g := graphtest.Communities(40, 6)
	planted, err := measure.Partition(g.Graph, g.Parts, g.K, 1)
	if err != nil {
		t.Fatal(err)
	}
	s := onPipes(t, g, true, "cluster", "--max-clusters", "80", "--max-size", "150")
	mustBeWithin(t, "shortfall of modularity", 1-s.Modularity, 1-planted.Modularity, 1.35)
}
