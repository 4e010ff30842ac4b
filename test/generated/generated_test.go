// Package generated keeps the files true that are written from the plans and the
// stages: workflows/ and docs/stages.md. To write them anew, run
//
//	go test ./test/generated -update
package generated

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/test/product"
)

var update = flag.Bool("update", false, "write the generated files anew")

const advice = "run 'go test ./test/generated -update'"

func run(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.Command(filepath.Join(product.Bin(t), program), arguments...)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &stderr)
	}
	return string(output)
}

// workflows maps each workflow's name to the words of its direct command.
func workflows(t *testing.T) map[string][]string {
	t.Helper()
	commands := map[string][]string{}
	for line := range strings.Lines(run(t, "sunder", "workflow", "list")) {
		words := strings.Fields(line)
		commands[words[0]] = words[2:]
	}
	return commands
}

// tree is the content of a file, or of all files under a folder, by relative name.
func tree(t *testing.T, root string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		files[strings.TrimPrefix(path, root)] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// differing names the files in which two trees differ.
func differing(a, b map[string]string) []string {
	names := slices.Sorted(maps.Keys(a))
	for name := range b {
		if _, found := a[name]; !found {
			names = append(names, name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return a[name] == b[name] })
}

func TestWorkflowsAreCurrent(t *testing.T) {
	fresh, shipped := t.TempDir(), filepath.Join(product.Root(t), "workflows")
	for name := range workflows(t) {
		run(t, "sunder", "workflow", "export", "--algorithm", name, "--no-binaries", "-o", filepath.Join(fresh, name))
	}
	if *update {
		if err := errors.Join(os.RemoveAll(shipped), os.CopyFS(shipped, os.DirFS(fresh))); err != nil {
			t.Fatal(err)
		}
	}
	if names := differing(tree(t, fresh), tree(t, shipped)); len(names) > 0 {
		t.Errorf("in workflows/, %v differ from what the plans give; %s", names, advice)
	}
}

type stage struct{ name, role string }

// stages lists the mappers and reducers by name.
func stages(t *testing.T) []stage {
	var found []stage
	for _, role := range []string{"mapper", "reducer"} {
		entries, err := os.ReadDir(filepath.Join(product.Root(t), role+"s"))
		if err != nil {
			t.Fatal(err)
		}
		for _, entry := range entries {
			if entry.IsDir() {
				found = append(found, stage{entry.Name(), role})
			}
		}
	}
	slices.SortFunc(found, func(a, b stage) int { return strings.Compare(a.name, b.name) })
	return found
}

const stagesIntroduction = `# Stages

Each stage is a small program that reads lines on standard input and writes lines on standard output, as
Hadoop Streaming expects. [Running on Hadoop](hadoop.md#stages-by-hand) shows how to run them by hand.

- A **setting** NAME is the job property ` + "`sunder.NAME`, or in a shell the variable `sunder_NAME`" + `. Every stage also
  takes ` + "`memory`" + `, its budget in bytes (1 GiB if not given).
- A **side file** lies in the stage's working directory.
- **Counters** go to standard error, in the group ` + "`sunder`" + `.
- A malformed line ends the stage with status 1 and a message that quotes the line.

This page is the stages' own ` + "`--help`, gathered by `go test ./test/generated -update`" + `.

| stage | role | workflows |
|---|---|---|
`

func TestStagesPageIsCurrent(t *testing.T) {
	root := product.Root(t)
	files := tree(t, filepath.Join(root, "workflows"))
	table, sections := stagesIntroduction, ""
	for _, s := range stages(t) {
		stage, role := s.name, s.role
		var users []string
		for name, content := range files {
			if strings.Contains(content, fmt.Sprintf("<%s>%s</", role, stage)) {
				users = append(users, filepath.Base(filepath.Dir(name)))
			}
		}
		slices.Sort(users)
		help := run(t, stage, "--help")
		if users == nil || !strings.Contains(help, "in: ") || !strings.Contains(help, "out: ") {
			t.Errorf("%s must be the %s of some plan, and its help must show a line in and a line out", stage, role)
		}
		table += fmt.Sprintf("| [%s](#%[1]s) | %s | %s |\n", stage, role, strings.Join(slices.Compact(users), ", "))
		sections += fmt.Sprintf("\n## %s\n\n```text\n%s```\n", stage, help)
	}
	page := filepath.Join(root, "docs", "stages.md")
	if *update {
		if err := os.WriteFile(page, []byte(table+sections), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if tree(t, page)[""] != table+sections {
		t.Errorf("docs/stages.md differs from the stages' help; %s", advice)
	}
}
