package product

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	promptLine   = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*\n)`)
)

// RunExamples runs those console blocks of a page that pick accepts, from the
// root. The lines after a "$ " are commands, and the others what they must print.
func RunExamples(t *testing.T, page string, pick func(block string) bool) {
	t.Helper()
	Bin(t)
	text, err := os.ReadFile(filepath.Join(Root(t), page))
	if err != nil {
		t.Fatal(err)
	}
	ran := false
	for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
		if !pick(block[1]) {
			continue
		}
		var script strings.Builder
		for _, command := range promptLine.FindAllStringSubmatch(block[1], -1) {
			script.WriteString(command[1])
		}
		var stderr bytes.Buffer
		shell := exec.Command("bash", "-euo", "pipefail", "-c", script.String())
		shell.Dir, shell.Stderr, ran = Root(t), &stderr, true
		if got, err := shell.Output(); err != nil || string(got) != promptLine.ReplaceAllString(block[1], "") {
			t.Errorf("the example\n%sprinted\n%sand ended with %v\n%s", block[1], got, err, &stderr)
		}
	}
	if !ran {
		t.Errorf("%s has no such example", page)
	}
}
