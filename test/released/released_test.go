// Package released holds this Sunder to what earlier releases stored. Each archive
// in testdata was made by the script record, with one release's binaries.
package released

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/test/product"
)

const (
	firstRelease = "c8035c229d66"
	recordedIn   = "/tmp/sunder-released"
	vertices     = 300
)

// A store is a folder with an unpacked archive, whose files have their old times.
type store struct {
	*testing.T
	dir string
}

func unpack(t *testing.T) store {
	t.Parallel()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err == nil {
		err = exec.Command("tar", "-xzf", filepath.Join("testdata", firstRelease+".tar.gz"), "-C", dir).Run()
	}
	if err != nil {
		t.Fatal(err)
	}
	return store{t, dir}
}

func (s store) read(name string) string {
	s.Helper()
	text, err := os.ReadFile(filepath.Join(s.dir, name))
	if err != nil {
		s.Fatal(err)
	}
	return string(text)
}

// sunder runs the command in the store, with tmp within it as the temporary folder.
func (s store) sunder(tmp string, args ...string) (stdout, stderr string) {
	s.Helper()
	var notes strings.Builder
	command := exec.Command(filepath.Join(product.Bin(s), "sunder"), args...)
	command.Dir, command.Stderr = s.dir, &notes
	command.Env = append(command.Environ(), "TMPDIR="+filepath.Join(s.dir, tmp))
	output, err := command.Output()
	if err != nil {
		s.Fatalf("sunder %s: %v\n%s", strings.Join(args, " "), err, &notes)
	}
	return string(output), notes.String()
}

type figures struct {
	Vertices, Edges, K int
	Cut, Imbalance     float64
	Replication        float64 `json:"replication_factor"`
}

func (s store) figures(summary string) (f figures) {
	s.Helper()
	if err := json.Unmarshal([]byte(summary), &f); err != nil {
		s.Fatal(err)
	}
	return f
}

// evaluate fails unless each vertex or edge has one part.
func (s store) evaluate(parts string) figures {
	s.Helper()
	summary, _ := s.sunder("", "evaluate", "graph.tsv", parts, "--json")
	return s.figures(summary)
}

// checkResult holds the file "result" to the command's promises, and to the summary that the run gave.
func (s store) checkResult(command, summary string) {
	s.Helper()
	if command == "shard" {
		s.checkShards("result")
		return
	}
	told, found := s.figures(summary), s.evaluate("result")
	largest := (1 + found.Imbalance) * float64((vertices+found.K-1)/found.K)
	if valid := found.K == 3 && found.Imbalance <= 0.0301 || command == "cluster" && found.K <= 20 && largest < 40.5; !valid || told != found {
		s.Errorf("the run told %+v, and its result has %+v", told, found)
	}
}

// checkShards compares a folder's rows with those of the release's shards.
func (s store) checkShards(dir string) {
	s.Helper()
	rows := func(name string) (rows []string) {
		for line := range strings.Lines(s.read(name)) {
			if strings.HasSuffix(name, "edges.tsv") { // either end may come first
				line = fmt.Sprint(slices.Sorted(strings.FieldsSeq(line)))
			}
			rows = append(rows, line)
		}
		return slices.Sorted(slices.Values(rows))
	}
	for part := range 3 {
		for _, table := range []string{"vertices", "edges", "halo"} {
			if name := fmt.Sprintf("/part-%05d/%s.tsv", part, table); !slices.Equal(rows(dir+name), rows("stored"+name)) {
				s.Errorf("%s has other rows than the release's", dir+name)
			}
		}
	}
}

func TestPartitionsReadTheSame(t *testing.T) {
	s := unpack(t)
	for _, name := range []string{"parts.tsv", "parts.csv", "parts.avro", "parts.parquet", "edges.tsv"} {
		if got, want := s.evaluate(name), s.figures(s.read(strings.TrimSuffix(name, filepath.Ext(name))+".json")); got != want {
			t.Errorf("%s has %+v, and had %+v", name, got, want)
		}
	}
}

func TestShardsAreKnownAndMadeAlike(t *testing.T) {
	s := unpack(t)
	s.sunder("", "shard", "graph.tsv", "parts.tsv", "-o", "shards", "--overwrite")
	s.checkShards("shards")
}

func TestWorkflowsRun(t *testing.T) {
	for name, settings := range map[string]string{
		"multilevel": "-Dk=3", "msp": "-Dk=3", "refined": "-Dk=3", "cluster": "-DmaxClusters=20 -DmaxSize=40", "shard": "-Dparts=parts.tsv",
	} {
		t.Run(name, func(t *testing.T) {
			s := unpack(t)
			summary, _ := s.sunder("", strings.Fields("workflow run workflows/"+name+" -Dinput=graph.tsv -Doutput=result -DdriverMemory=4KiB -Dreducers=2 --json "+settings)...)
			s.checkResult(name, summary)
		})
	}
}

// Each run has its default work folder, so the resume must find that by name too.
func TestStoppedRunsResume(t *testing.T) {
	runs, err := os.ReadDir(filepath.Join(unpack(t).dir, "stopped"))
	if err != nil || len(runs) == 0 {
		t.Fatalf("found %d stopped runs: %v", len(runs), err)
	}
	for _, run := range runs {
		t.Run(run.Name(), func(t *testing.T) {
			s, tmp := unpack(t), filepath.Join("stopped", run.Name())
			plan, _, _ := strings.Cut(run.Name(), ".")
			work := s.relocate(tmp, plan)
			args := strings.Fields(s.read(filepath.Join(tmp, "arguments")))
			summary, notes := s.sunder(tmp, append(args, "--resume", "--json")...)
			if _, err := os.Stat(work); err == nil || !strings.Contains(notes, "resuming after step") {
				t.Errorf("the run did not take up %s:\n%s", work, notes)
			}
			s.checkResult(args[0], summary)
		})
	}
}

// relocate makes the work folder in tmp what the release would have left here. The
// paths are in its manifest, and through the request's digest in its name.
func (s store) relocate(tmp, plan string) (work string) {
	found, _ := filepath.Glob(filepath.Join(s.dir, tmp, "sunder-*"))
	if len(found) != 1 {
		s.Fatalf("%s has the work folders %v", tmp, found)
	}
	const name = "sunder-work/manifest.json"
	manifest := s.read(filepath.Join(tmp, filepath.Base(found[0]), name))
	begun := s.read(filepath.Join(tmp, "begun.json"))
	was, now := s.firstDigest(begun, plan), s.firstDigest(strings.ReplaceAll(begun, recordedIn, s.dir), plan)
	if !strings.Contains(manifest, `"fingerprint":"`+was) {
		s.Fatalf("the digest %s is not the one that the release recorded", was)
	}
	manifest = strings.NewReplacer(recordedIn, s.dir, was, now, was[:12], now[:12]).Replace(manifest)
	work = filepath.Join(s.dir, tmp, "sunder-"+now[:12])
	if err := errors.Join(os.Rename(found[0], work), os.WriteFile(filepath.Join(work, name), []byte(manifest), 0o666)); err != nil {
		s.Fatal(err)
	}
	return work
}

// firstDigest is the first release's digest of the request in a manifest's state.
func (s store) firstDigest(manifest, plan string) string {
	var stored struct {
		State struct {
			Inputs, Input, Reading, Output, Options, From json.RawMessage
			Extra                                         json.RawMessage `json:",omitempty"`
			DriverMemory, TaskMemory, Reducers            json.RawMessage
		}
	}
	if err := json.Unmarshal([]byte(manifest), &stored); err != nil {
		s.Fatal(err)
	}
	text, _ := json.Marshal([]any{stored.State, []string{"pipes", plan}})
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.ReplaceAll(string(text), `"Threads":1`, `"Threads":0`))))
}
