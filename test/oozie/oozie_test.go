//go:build hadoop

// Package oozie runs exported workflows on Oozie's own engine, and beside it through
// "sunder workflow run". Run it by "make test-oozie".
package oozie

import (
	"bytes"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/site"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	_ "github.com/sunder-graph/sunder/pkg/base/storage/remote"
	"github.com/sunder-graph/sunder/test/product"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sunder(t *testing.T, arguments ...string) (string, error) {
	t.Helper()
	output, err := exec.Command(filepath.Join(product.Bin(t), "sunder"), arguments...).CombinedOutput()
	if err != nil {
		err = fmt.Errorf("sunder %s: %w\n%s", arguments, err, output)
	}
	return string(output), err
}

// A trial has the same files in a local folder and on HDFS: app, and the folder edges.
type trial struct {
	*testing.T
	local, remote, nameNode string
}

func newTrial(t *testing.T, workflow string) trial {
	t.Helper()
	s, err := site.Load()
	must(t, err)
	tr := trial{t, t.TempDir(), s.DefaultFS() + "/tmp/sunder-test-" + rand.Text(), s.DefaultFS()}
	t.Cleanup(func() { must(t, storage.RemoveAll(context.Background(), tr.remote)) })
	must(t, os.Mkdir(tr.local+"/edges", 0o777))
	_, err = sunder(t, "workflow", "export", "--algorithm", workflow, "-o", tr.local+"/app")
	must(t, err)
	return tr
}

// writeEdges deals a ring with chords out to files that are named as Spark's are.
func (t trial) writeEdges(vertices, files int) {
	for file := range files {
		var text []byte
		for v := file; v < vertices; v += files {
			text = fmt.Appendf(text, "%d %d\n%[1]d %[3]d\n", v, (v+1)%vertices, (v+7)%vertices)
		}
		name := fmt.Sprintf("%s/edges/part-%05d-3f2b8c1e-7a4d-4e0b-9c55-d1a6e8f20b37-c000.txt", t.local, file)
		must(t.T, os.WriteFile(name, text, 0o666))
	}
}

func (t trial) edit(file, old, replacement string) {
	text, err := os.ReadFile(t.local + "/app/" + file)
	if must(t.T, err); !bytes.Contains(text, []byte(old)) {
		t.Fatalf("%s has no %q", file, old)
	}
	must(t.T, os.WriteFile(t.local+"/app/"+file, bytes.Replace(text, []byte(old), []byte(replacement), 1), 0o666))
}

// onOozie returns the workflow's status and its errors.
func (t trial) onOozie(properties ...string) string {
	must(t.T, filepath.WalkDir(t.local, func(path string, entry os.DirEntry, err error) error {
		if err != nil {
			return err
		}
		target := t.remote + strings.TrimPrefix(path, t.local)
		if entry.IsDir() {
			return storage.MkdirAll(t.Context(), target)
		}
		return storage.Copy(t.Context(), path, target)
	}))
	command := exec.CommandContext(t.Context(), "./oozie", slices.Concat([]string{
		"run", t.local + "/app/job.properties", "nameNode=" + t.nameNode, "resourceManager=127.0.0.1:8032", "launcherMemory=1024",
		"appDir=" + t.remote + "/app", "input=" + t.remote + "/edges", "output=" + t.remote + "/parts.tsv", "workDir=" + t.remote + "/work",
	}, properties)...)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	output, err := command.Output()
	if len(output) == 0 {
		t.Fatalf("Oozie did not run the workflow: %v\n%s", err, &stderr)
	}
	t.Logf("Oozie: %s", output)
	return string(output)
}

func (t trial) withoutOozie(properties ...string) (string, error) {
	arguments := []string{"workflow", "run", t.local + "/app", "-D", "input=" + t.local + "/edges", "-D", "output=" + t.local + "/run.tsv"}
	for _, property := range properties {
		arguments = append(arguments, "-D", property)
	}
	return sunder(t.T, arguments...)
}

// wantBytesOf runs the workflow both ways, and compares with "sunder partition" under the flags.
func (t trial) wantBytesOf(flags string, properties ...string) {
	if status := t.onOozie(properties...); !strings.HasPrefix(status, "SUCCEEDED") {
		t.FailNow()
	}
	summary, err := t.withoutOozie(properties...)
	must(t.T, err)
	t.Log(summary)
	_, err = sunder(t.T, append([]string{"partition", t.local + "/edges", "--engine", "pipes", "-o", t.local + "/direct.tsv"}, strings.Fields(flags)...)...)
	must(t.T, err)
	want := t.content(t.local + "/direct.tsv")
	for _, path := range []string{t.remote + "/parts.tsv", t.local + "/run.tsv"} {
		if got := t.content(path); got != want || want == "" {
			t.Errorf("%s has %d bytes, which differ from the %d of the direct command", path, len(got), len(want))
		}
	}
}

// content is the bytes of a file, or of a folder's part files in order.
func (t trial) content(path string) (all string) {
	files, err := storage.DataFiles(t.Context(), path)
	must(t.T, err)
	for _, file := range files {
		text, err := storage.ReadFile(t.Context(), file.Path)
		must(t.T, err)
		all += string(text)
	}
	return all
}

func (t trial) wantFailure(fromOozie, fromRun string, properties ...string) {
	if got := t.onOozie(properties...); strings.HasPrefix(got, "SUCCEEDED") || !strings.Contains(got, fromOozie) {
		t.Errorf("want a failure of Oozie with %q", fromOozie)
	}
	if got, err := t.withoutOozie(properties...); err == nil || !strings.Contains(got, fromRun) {
		t.Errorf("workflow run printed %q, want a failure with %q", got, fromRun)
	}
}

func TestMultilevelGivesTheDirectBytes(t *testing.T) {
	tr := newTrial(t, "multilevel")
	tr.writeEdges(600, 1)
	tr.wantBytesOf("-k 4", "k=4")
}

func TestFailureInALoopHasItsReason(t *testing.T) {
	tr := newTrial(t, "hash")
	must(t, os.WriteFile(tr.local+"/edges/edges.csv", []byte("from,to\n1,2\n"), 0o666))
	const reason = `"nowhere"`
	tr.wantFailure(reason, reason, "k=2", "columns=from,nowhere")
}

func TestEmptyDefaultFailsBothWays(t *testing.T) {
	tr := newTrial(t, "hash")
	tr.writeEdges(20, 1)
	tr.edit("workflow.xml", "${wf:conf('format')}", "${format}")
	tr.wantFailure("variable [format] cannot be resolved", "the name format is empty", "k=2")
}
