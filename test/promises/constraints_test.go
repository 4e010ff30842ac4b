package promises

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func write(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "side.tsv")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSizesWeightsAndEdgeLoadTogetherBeyondTheDriver(t *testing.T) {
	t.Parallel()
	in := drawInput(t, 1, 300)
	extra, degrees := map[string]int{}, map[string]int{}
	var rows strings.Builder
	for _, id := range slices.Sorted(maps.Keys(in.ids)) {
		if strings.HasPrefix(id, "v") && len(extra) < 50 {
			extra[id] = 2
			fmt.Fprintf(&rows, "%s\t3\n", id)
		}
	}
	for edge := range in.edges {
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	flags := []string{"-k", "3", "--sizes", "2,1,1", "--imbalance", "0.02", "--edge-imbalance", "0.1", "--vertex-weights", write(t, rows.String())}
	parts := recount(t, in, run(t, in, append(flags, tight...)...))
	checkLoads(t, parts, func(id string) int { return 1 + extra[id] }, 204, 102, 102) // of 400
	quarter := (len(in.edges) + 1) / 2 * 11 / 10
	checkLoads(t, parts, func(id string) int { return degrees[id] }, len(in.edges)*11/10, quarter, quarter)
}

func TestRepartitioningBeyondTheDriverKeepsToItsMoves(t *testing.T) {
	t.Parallel()
	in := drawInput(t, 3, 300)
	old := run(t, in, "-k", "4", "--algorithm", "hash")
	before, from := partsOf(t, old.output), write(t, old.output)
	for k, limit := range map[int]int{3: 103, 4: 77, 5: 61} {
		r := run(t, in, append([]string{"-k", fmt.Sprint(k), "--from", from, "--max-moves", "0.4"}, tight...)...)
		after, moved := recount(t, in, r), 0
		checkLoads(t, after, one, slices.Repeat([]int{limit}, k)...)
		for id, part := range after {
			if part != before[id] {
				moved++
			}
		}
		if moved != r.Moved || moved > 120 || r.Cut >= old.Cut {
			t.Errorf("k = %d: %d moved and the summary says %d; the cut went from %v to %v", k, moved, r.Moved, old.Cut, r.Cut)
		}
	}
}
