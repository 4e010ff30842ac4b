package generated

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/test/product"
)

func TestShellPipeOfTheDocs(t *testing.T) {
	product.RunExamples(t, "docs/hadoop.md", func(block string) bool { return !strings.Contains(block, "hadoop ") })
}

// A stage may also stop at a side file that it lacks. One that reads the user's
// own lines counts the bad ones, for the driver to find their place.
func TestStagesQuoteAMalformedLine(t *testing.T) {
	answer := regexp.MustCompile(`malformed line "bogus|no such file|bad_lines,1`)
	lines := map[string]string{"mapper": "bogus\n", "reducer": "bogus\t?\t?\n"}
	for _, stage := range stages(t) {
		command := exec.Command(filepath.Join(product.Bin(t), stage.name))
		command.Dir, command.Env, command.Stdin = t.TempDir(), []string{"sunder_k=2"}, strings.NewReader(lines[stage.role])
		if output, err := command.CombinedOutput(); !answer.Match(output) || (err == nil) != strings.Contains(string(output), "bad_lines") {
			t.Errorf("%s printed %q and ended with %v", stage.name, output, err)
		}
	}
}
