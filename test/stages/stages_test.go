// Package stages runs single stage binaries on cases worked by hand.
package stages

import (
	"bufio"
	"bytes"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
	"github.com/sunder-graph/sunder/test/product"
)

// A stageCase writes "|" for a tab.
type stageCase struct {
	stage, about string
	env          []string
	arrays       map[string][]int64 // side files of one column
	in, out      string
	// stderr must be part of what the stage prints there. It fails if fails is set.
	stderr string
	fails  bool
}

func runCases(t *testing.T, cases []stageCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.stage+" "+c.about, func(t *testing.T) {
			var stdout, stderr bytes.Buffer
			command := exec.Command(filepath.Join(product.Bin(t), c.stage))
			command.Dir, command.Env = t.TempDir(), append([]string{}, c.env...)
			command.Stdin, command.Stdout, command.Stderr = strings.NewReader(strings.ReplaceAll(c.in, "|", "\t")), &stdout, &stderr
			for name, values := range c.arrays {
				writeArray(t, filepath.Join(command.Dir, name), values)
			}
			if err := command.Run(); (err != nil) != c.fails || !strings.Contains(stderr.String(), c.stderr) {
				t.Errorf("ended with %v and printed %q; want %q", err, &stderr, c.stderr)
			}
			if got := strings.ReplaceAll(stdout.String(), "\t", "|"); got != c.out {
				t.Errorf("got\n%swant\n%s", got, c.out)
			}
		})
	}
}

func writeArray(t *testing.T, path string, values []int64) {
	t.Helper()
	err := storage.Write(t.Context(), path, func(file *bufio.Writer) error {
		out := array.NewWriter(file, 1, math.MaxInt64)
		for _, value := range values {
			out.Add(value)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// triangles is two triangles, 0 1 2 and 3 4 5, joined by the edge from 2 to 3.
const triangles = "0|1 2\n1|0 2\n2|0 1 3\n3|2 4 5\n4|3 5\n5|3 4\n"

var (
	halves = []int64{0, 0, 0, 1, 1, 1}
	ones   = []int64{1, 1, 1, 1, 1, 1}
)
