package generated

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/test/product"
)

func TestShellPipeOfTheDocs(t *testing.T) {
	product.RunExamples(t, "docs/hadoop.md", func(block string) bool { return !strings.Contains(block, "hadoop ") })
}

// A stage may also stop at a side file that it lacks. One that reads the user's
// own lines counts the bad ones, for the driver to find their place.
func TestTextStagesQuoteAMalformedLine(t *testing.T) {
	answer := regexp.MustCompile(`malformed line "bogus|no such file|bad_lines,1`)
	lines := map[string]string{"mapper": "bogus\n", "reducer": "bogus\t?\t?\n"}
	for _, stage := range stages(t, "v1") {
		command := exec.Command(filepath.Join(product.Bin(t), stage.name))
		command.Dir, command.Env, command.Stdin = t.TempDir(), []string{"sunder_k=2"}, strings.NewReader(lines[stage.role])
		if output, err := command.CombinedOutput(); !answer.Match(output) || (err == nil) != strings.Contains(string(output), "bad_lines") {
			t.Errorf("%s printed %q and ended with %v", stage.name, output, err)
		}
	}
}

func TestReducersOfBlocksQuoteAMalformedLine(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, protocol.ConfigFile), []byte("{}"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, stage := range slices.DeleteFunc(stages(t, ""), func(s stage) bool { return s.role == "mapper" }) {
		command := exec.Command(filepath.Join(product.Bin(t), stage.name))
		command.Dir, command.Stdin = dir, strings.NewReader("bogus\n")
		if output, err := command.CombinedOutput(); err == nil || !strings.Contains(string(output), `malformed line "bogus`) {
			t.Errorf("%s printed %q and ended with %v", stage.name, output, err)
		}
	}
}
