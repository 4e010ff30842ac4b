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

// stages lists the mappers and reducers by name: today's, or with "v1" those that take lines of text.
func stages(t *testing.T, folder string) []stage {
	var found []stage
	for _, role := range []string{"mapper", "reducer"} {
		mains, err := filepath.Glob(filepath.Join(product.Root(t), role+"s", folder, "*", "main.go"))
		if err != nil || mains == nil {
			t.Fatalf("no %s is in the folder %q: %v", role, folder, err)
		}
		for _, main := range mains {
			found = append(found, stage{filepath.Base(filepath.Dir(main)), role})
		}
	}
	slices.SortFunc(found, func(a, b stage) int { return strings.Compare(a.name, b.name) })
	return found
}

const stagesIntroduction = `# Stages

Each stage is a small program that reads lines on standard input and writes lines on standard output, as
Hadoop Streaming expects. This page is the stages' own ~--help~, gathered by ~go test ./test/generated -update~.

Every stage takes its budget in bytes (1 GiB if not given) from the job property ~sunder.memory~, or in a shell
from the variable ~sunder_memory~. A malformed line ends it with status 1 and a message that quotes the line.

## Stages of the plans

These pass [blocks of packed rows](architecture.md#blocks-and-tables), and take their settings from a side file
that the driver writes for each job. Their lines are no stable format.

- **reads** and **writes** name tables. A mapper **sends** its tables to the reducers of the same job.
- **reports** are the few numbers that the driver reads.

| stage | role | workflows |
|---|---|---|
`

const textStagesIntroduction = `
## Stages of version 1

These pass lines of text, whose format is stable. No plan uses them; they are for jobs of your own, and
[Running on Hadoop](hadoop.md#stages-by-hand) shows one.

- A **setting** NAME is the job property ~sunder.NAME~, or in a shell the variable ~sunder_NAME~.
- A **side file** lies in the stage's working directory.
- **Counters** go to standard error, in the group ~sunder~.
`

func TestStagesPageIsCurrent(t *testing.T) {
	root := product.Root(t)
	files, plans := tree(t, filepath.Join(root, "workflows")), len(workflows(t))
	section := func(s stage, needed ...string) string {
		help := run(t, s.name, "--help")
		if slices.ContainsFunc(needed, func(word string) bool { return !strings.Contains(help, word) }) {
			t.Errorf("the help of %s must have %q", s.name, needed)
		}
		return fmt.Sprintf("\n### %s\n\n```text\n%s```\n", s.name, help)
	}
	want, sections := strings.ReplaceAll(stagesIntroduction, "~", "`"), ""
	for _, s := range stages(t, "") {
		var users []string
		for name, content := range files {
			if strings.Contains(content, fmt.Sprintf("<%s>%s</", s.role, s.name)) {
				users = append(users, filepath.Base(filepath.Dir(name)))
			}
		}
		if slices.Sort(users); users == nil {
			t.Errorf("%s is the %s of no plan", s.name, s.role)
		}
		if users = slices.Compact(users); len(users) == plans {
			users = []string{"all"}
		}
		want += fmt.Sprintf("| [%s](#%[1]s) | %s | %s |\n", s.name, s.role, strings.Join(users, ", "))
		sections += section(s, "reads: ")
	}
	want += sections + strings.ReplaceAll(textStagesIntroduction, "~", "`")
	for _, s := range stages(t, "v1") {
		want += section(s, "in: ", "out: ")
	}
	page := filepath.Join(root, "docs", "stages.md")
	if *update {
		if err := os.WriteFile(page, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if tree(t, page)[""] != want {
		t.Errorf("docs/stages.md differs from the stages' help; %s", advice)
	}
}
