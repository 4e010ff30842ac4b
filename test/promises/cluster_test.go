package promises

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/method/wdfs"
)

func TestClustersOnEachEngine(t *testing.T) {
	const vertices = 300
	for i, c := range []struct {
		clusters, size int
		flags          []string
	}{
		{20, 40, nil}, {10, 30, nil}, {20, 40, []string{"--directed"}},
		{20, 40, tight}, {10, 30, tight}, {10, 30, []string{"--directed", "--engine", "pipes"}},
	} {
		flags := append([]string{"--max-clusters", strconv.Itoa(c.clusters), "--max-size", strconv.Itoa(c.size)}, c.flags...)
		t.Run(strings.Join(flags, " "), func(t *testing.T) {
			t.Parallel()
			in := drawInput(t, uint64(i), vertices)
			var summary struct {
				result
				wdfs.Outline
			}
			files := runCommand(t, in, &summary, "cluster", append(flags, "--threads", "1")...)
			summary.output = files["out.tsv"]
			checkLoads(t, recount(t, in, summary.result), one, slices.Repeat([]int{c.size}, summary.Count)...)
			if summary.Count > c.clusters || len(files) != 1 {
				t.Errorf("got %d clusters, and %d files", summary.Count, len(files))
			}
			if !maps.Equal(files, runCommand(t, in, &summary, "cluster", append(flags, "--threads", "3")...)) {
				t.Error("1 and 3 threads give different bytes")
			}
		})
	}
}
