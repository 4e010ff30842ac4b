package pipes

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sunder-graph/sunder/pkg/runner/job"
)

func write(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// runJob returns the content of each part file.
func runJob(t *testing.T, r Runner, j job.Job) ([]string, job.Result) {
	t.Helper()
	j.Output = filepath.Join(t.TempDir(), "out")
	result, err := r.Run(t.Context(), j)
	if err != nil {
		t.Fatal(err)
	}
	names, _ := filepath.Glob(filepath.Join(j.Output, "*"))
	if len(names) == 0 || filepath.Base(names[0]) != "_SUCCESS" {
		t.Fatalf("the output holds %v", names)
	}
	var parts []string
	for _, name := range names[1:] {
		part, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, string(part))
	}
	return parts, result
}

func TestJobsWorkedByHand(t *testing.T) {
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, _ = zipper.Write([]byte(byteOrder + "a\t1\r\nb\t2"))
	_ = zipper.Close()
	const bzipped = "BZh91AY&SY\x63\x3e\xd6\xe2\x00\x00\x00\xc1\x00\x00\x10\x20\x00\x20\x00\x21\x00\x82\xb1\x77\x24\x53\x85\x09\x06\x33\xed\x6e\x20"
	for _, c := range []struct {
		name, file, input string
		stages            job.Stages
		reducers          int
		want              []string
	}{
		{"line ends and the added tab", "in", byteOrder + "a\r\nb\t1\rc\n\nd", job.Stages{Mapper: "cat", WholeFiles: true}, 0, []string{"a\t\nb\t1\nc\t\n\t\nd\t\n"}},
		{"an empty file has a task", "in", "", job.Stages{Mapper: "echo x"}, 0, []string{"x\t\n"}},
		{"gzip is not split", "in.gz", zipped.String(), job.Stages{Mapper: "cat"}, 0, []string{"a\t1\nb\t2\n"}},
		{"bzip2", "in.bz2", bzipped, job.Stages{Mapper: "cat"}, 0, []string{"a\t\n"}},
		{"keys sort as bytes", "in", "9\tx\n10\ty\né\nz\n", job.Stages{Mapper: "cat", Reducer: "cat"}, 1, []string{"10\ty\n9\tx\nz\t\né\t\n"}},
		// "a" hashes to 31+97 = 128 with one key field, and to 97 with more.
		{"one key field", "in", "a\t1\nb\t2\n", job.Stages{Mapper: "cat", Reducer: "cat"}, 2, []string{"a\t1\n", "b\t2\n"}},
		{"two key fields", "in", "a\t2\tx\nb\t1\na\t1\ty\n", job.Stages{Mapper: "cat", Reducer: "cat", KeyFields: 2}, 2, []string{"b\t1\t\n", "a\t1\ty\na\t2\tx\n"}},
		{"an idle reducer is dropped", "in", "a\n", job.Stages{Mapper: "cat", Reducer: "sh -c 'cat; echo end'"}, 2, []string{"a\t\nend\t\n", ""}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, _ := runJob(t, Runner{SplitSize: 5}, job.Job{Stages: c.stages, Reducers: c.reducers, Inputs: []string{write(t, c.file, c.input)}})
			if !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestTasksSeeSettingsAndFiles(t *testing.T) {
	t.Setenv("sunder_stray", "from the shell")
	input := write(t, "in", "x\n")
	script := `cat >/dev/null; echo $sunder_k $sunder_memory $my_own $sunder_stray $mapreduce_job_reduces ` +
		`$stream_num_map_output_key_fields $GOMEMLIMIT $(cat side) $mapreduce_map_input_file`
	got, _ := runJob(t, Runner{TaskMemory: 1000, Properties: map[string]string{"my.own": "yes"}}, job.Job{
		Stages: job.Stages{Mapper: "sh -c '" + script + "'", Reducer: "cat", KeyFields: 2}, Inputs: []string{input},
		Settings: map[string]string{"k": "7"}, Files: map[string]string{"side": write(t, "table", "beside")},
	})
	if want := "7 1000 yes 1 2 33555432 beside " + input + "\t\n"; got[0] != want {
		t.Errorf("got %q, want %q", got[0], want)
	}
}

func TestOnlySuccessfulAttemptsCount(t *testing.T) {
	const counting = "sh -c 'echo reporter:counter:sunder,tasks,1 >&2; cat'"
	r := Runner{SplitSize: 4, Kill: func(a Attempt) bool { return a.Number < job.Attempts-1 }}
	got, result := runJob(t, r, job.Job{Stages: job.Stages{Mapper: counting, Reducer: counting}, Inputs: []string{write(t, "in", "b\t1\na\t2\n")}})
	if got[0] != "a\t2\nb\t1\n" || result.Counters["tasks"] != 3 || result.ShuffledBytes != 8 {
		t.Errorf("got %q and %+v", got, result)
	}
}

func TestFailureQuotesTheTask(t *testing.T) {
	output := filepath.Join(t.TempDir(), "out")
	_, err := (&Runner{}).Run(t.Context(), job.Job{
		Stages: job.Stages{Mapper: "sh -c 'seq 30 >&2; echo $mapreduce_task_attempt_id >&2; exit 3'"}, Inputs: []string{write(t, "in", "x\n")}, Output: output,
	})
	failure, ok := errors.AsType[*job.TaskError](err)
	if !ok || failure.LastWords[0] != "22" || !strings.HasSuffix(err.Error(), "attempt_pipes_m_000000_3") || !strings.Contains(err.Error(), "exit status 3") {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(output); err == nil {
		t.Error("the failed job left output")
	}
}

func TestBrokenArchiveFails(t *testing.T) {
	_, err := (&Runner{}).Run(t.Context(), job.Job{
		Stages: job.Stages{Mapper: "cat"}, Inputs: []string{write(t, "in.gz", "this is no gzip file")}, Output: filepath.Join(t.TempDir(), "out"),
	})
	if err == nil || !strings.Contains(err.Error(), "in.gz: gzip: invalid header") {
		t.Errorf("got %v", err)
	}
}

func TestCancelStopsChildren(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	_, err := (&Runner{}).Run(ctx, job.Job{
		Stages: job.Stages{Mapper: "sh -c 'sleep 3600 | cat'"}, Inputs: []string{write(t, "in", "x\n")}, Output: filepath.Join(t.TempDir(), "out"),
	})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestValueOrderFollowsTheSeed(t *testing.T) {
	var lines strings.Builder
	for i := range 20 {
		fmt.Fprintf(&lines, "key\t%d\n", i)
	}
	order := func(seed uint64) string {
		parts, _ := runJob(t, Runner{OrderSeed: seed, SplitSize: 60}, job.Job{
			Stages: job.Stages{Mapper: "cat", Reducer: "cat"}, Inputs: []string{write(t, "in", lines.String())},
		})
		return parts[0]
	}
	if first, again, other := order(1), order(1), order(2); first != again || first == other {
		t.Errorf("seed 1 gave %q and %q, and seed 2 %q", first, again, other)
	}
}
