package generated

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/test/product"
)

// The driver's budget is a fraction of the graph, so that the plans' loops run.
func TestWorkflowsGiveTheBytesOfTheirCommands(t *testing.T) {
	if *update {
		t.Skip("only writing")
	}
	graph, parts := filepath.Join(t.TempDir(), "edges.txt"), filepath.Join(t.TempDir(), "parts.tsv")
	run(t, "sunder", "generate", "ws", "--vertices", "600", "--degree", "6", "-o", graph)
	run(t, "sunder", "partition", graph, "-k", "3", "-o", parts)
	for name, command := range workflows(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir, out := filepath.Join(product.Root(t), "workflows", name), t.TempDir()
			direct := slices.Concat(command, []string{graph, "--engine", "pipes", "--driver-memory", "24KiB", "--reducers", "2", "--json", "-o", filepath.Join(out, "direct")})
			interpreted := []string{"workflow", "run", dir, "-Dinput=" + graph, "-DdriverMemory=24KiB", "-Dreducers=2", "--json", "-Doutput=" + filepath.Join(out, "workflow")}
			main := tree(t, dir)["/workflow.xml"]
			if strings.Contains(main, "<name>k</name></property>") {
				direct, interpreted = append(direct, "-k", "3"), append(interpreted, "-Dk=3")
			}
			if strings.Contains(main, "<name>parts</name>") {
				direct, interpreted = append(direct, parts), append(interpreted, "-Dparts="+parts)
			}
			type effort struct {
				Jobs     int
				Shuffled int64 `json:"shuffled_bytes"`
			}
			var got, want effort
			if json.Unmarshal([]byte(run(t, "sunder", direct...)), &want) != nil || json.Unmarshal([]byte(run(t, "sunder", interpreted...)), &got) != nil || got != want || want.Jobs == 0 {
				t.Errorf("the workflow took %+v, and the command %+v", got, want)
			}
			result := tree(t, filepath.Join(out, "direct"))
			if names := differing(tree(t, filepath.Join(out, "workflow")), result); len(names) > 0 || len(result) == 0 {
				t.Errorf("the results differ in %q", names)
			}
		})
	}
}
