//go:build hadoop

package hadoop

import (
	"context"
	"errors"
	"io"
	"maps"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/hadoop"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/pipes"
)

const taskMemory = 64 * bytesize.MiB

// script makes a stage named "stage" from lines of shell.
func script(t *testing.T, lines string) job.Binaries {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "stage"), []byte("#!/bin/sh\n"+lines), 0o777))
	return job.Binaries{dir}
}

func newRunner(t *testing.T, options hadoop.Options) *hadoop.Runner {
	options.TaskMemory = taskMemory
	runner, err := hadoop.New(t.Context(), options)
	must(t, err)
	return runner
}

// The job has what pipes imitates: line ends, both kinds of file, the order of
// keys, the partitioner, the added tab and an idle reducer. On YARN, the first
// attempt of one reducer is killed after it has printed and counted.
func TestJobOutlivesAKillAndMatchesPipes(t *testing.T) {
	t.Parallel()
	killed := filepath.Join(t.TempDir(), "killed")
	binaries := script(t, `
		sed "s/\$/$sunder_mark$(cat near far)/"
		echo reporter:counter:sunder,reducers,1 >&2
		case $mapreduce_task_attempt_id in attempt_[0-9]*_r_000001_0) echo $mapreduce_job_queuename >`+killed+`; kill -KILL $$; esac
		echo $mapreduce_job_reduces $sunder_memory $GOMEMLIMIT $my_own`)
	dir, properties := hdfsDir(t), map[string]string{"my.own": "x=1"}
	j := job.Job{
		Name: "odd lines", Stages: job.Stages{Mapper: "cat", Reducer: "stage", KeyFields: 2}, Reducers: 3,
		Inputs: []string{
			put(t, dir, "a [1],{b}*.txt", "\xef\xbb\xbfa\t10\tx\r\na\t9\rb\n"),
			put(t, t.TempDir(), "_local", "é\t1\ty\nb\t\xff\tz"),
		},
		Settings: map[string]string{"mark": "-"},
		Files:    map[string]string{"near": put(t, t.TempDir(), "side", "N"), "far": put(t, dir, "side, 100%", "F")},
	}
	j.Output = storage.Join(dir, "pipes")
	want, err := (&pipes.Runner{TaskMemory: taskMemory, Binaries: binaries, Properties: properties}).Run(t.Context(), j)
	must(t, err)
	j.Output = storage.Join(dir, "yarn")
	got, err := newRunner(t, hadoop.Options{Binaries: binaries, Properties: properties, Queue: "batch"}).Run(t.Context(), j)
	must(t, err)
	for _, part := range []string{"part-00000", "part-00001", "part-00002"} {
		if got, want := content(t, storage.Join(dir, "yarn", part)), content(t, storage.Join(dir, "pipes", part)); got != want {
			t.Errorf("%s is %q on YARN and %q on pipes", part, got, want)
		}
	}
	if !maps.Equal(got.Counters, want.Counters) || got.ShuffledBytes != want.ShuffledBytes {
		t.Errorf("YARN reports %+v, and pipes %+v", got, want)
	}
	if queue := content(t, killed); !strings.HasSuffix(queue, "batch\n") {
		t.Errorf("the killed attempt ran in the queue %q", queue)
	}
}

func oneTask(t *testing.T, dir string) job.Job {
	return job.Job{Stages: job.Stages{Mapper: "stage"}, Inputs: []string{put(t, dir, "_hidden", "x\n")}, Output: storage.Join(dir, "out")}
}

func TestFailedTaskIsQuoted(t *testing.T) {
	t.Parallel()
	dir := hdfsDir(t)
	runner := newRunner(t, hadoop.Options{
		Binaries: script(t, "cat >/dev/null; echo my last words >&2; exit 3"), Properties: map[string]string{"mapreduce.map.maxattempts": "1"},
	})
	_, err := runner.Run(t.Context(), oneTask(t, dir))
	if err == nil || !regexp.MustCompile(`^the stage stage failed in attempt_\w+: exit status 3\n  \| my last words$`).MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
	if left, _ := storage.List(t.Context(), dir); len(left) != 1 {
		t.Errorf("the job left %d entries beside its input", len(left)-1)
	}
}

func TestCancelKillsTheJob(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	binaries, wantKilled := sleeper(t, cancel)
	if _, err := newRunner(t, hadoop.Options{Binaries: binaries}).Run(ctx, oneTask(t, hdfsDir(t))); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	wantKilled()
}

// The first runner reaches the resource manager through a relay, which is cut in mid-job.
func TestLostDaemonLeavesAJobThatTheNextRunKills(t *testing.T) {
	slow(t)
	t.Parallel()
	relay, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer relay.Close()
	go forward(relay, "127.0.0.1:8032")
	binaries, wantKilled := sleeper(t, func() { _ = relay.Close() })
	j := oneTask(t, hdfsDir(t))
	_, err = newRunner(t, hadoop.Options{Binaries: binaries, Properties: map[string]string{"yarn.resourcemanager.address": relay.Addr().String()}}).Run(t.Context(), j)
	if err == nil || !strings.Contains(err.Error(), "cannot reach the resource manager") {
		t.Errorf("got %v", err)
	}
	_, err = newRunner(t, hadoop.Options{Binaries: script(t, "cat")}).Run(t.Context(), j)
	must(t, err)
	if got := content(t, j.Output); got != "x\t\n" {
		t.Errorf("the second job gave %q", got)
	}
	wantKilled()
}

func forward(relay net.Listener, address string) {
	for client, err := relay.Accept(); err == nil; client, err = relay.Accept() {
		if server, err := net.Dial("tcp", address); err == nil {
			go func() { _, _ = io.Copy(server, client); _ = server.Close() }()
			go func() { _, _ = io.Copy(client, server); _ = client.Close() }()
		}
	}
}

// sleeper is a stage that never ends. started is called once a task runs it.
func sleeper(t *testing.T, started func()) (binaries job.Binaries, wantKilled func()) {
	id := filepath.Join(t.TempDir(), "id")
	go func() {
		defer started()
		for _, err := os.Stat(id); err != nil && t.Context().Err() == nil; _, err = os.Stat(id) {
			time.Sleep(100 * time.Millisecond)
		}
	}()
	return script(t, "echo $mapreduce_job_id >id; mv id "+id+"; sleep 600"), func() {
		if status := run(t, exec.Command("mapred", "job", "-status", strings.TrimSpace(content(t, id)))); !strings.Contains(status, "Job state: KILLED") {
			t.Errorf("the job's status is\n%s", status)
		}
	}
}
