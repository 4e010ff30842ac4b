// Package stream is the Hadoop Streaming protocol as a mapper or reducer sees
// it: lines in and out, settings in the environment, counters on stderr.
//
// It serves Sunder's own binaries and is not a stable API.
package stream

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/pages"
)

const (
	// CounterGroup is the Hadoop group of every counter that a stage reports.
	CounterGroup = "sunder"
	// SettingPrefix turns a setting's name into a job property, as in "sunder.k".
	// The task finds that in its environment as sunder_k.
	SettingPrefix = "sunder."
	// MemorySetting names the setting that holds a task's budget in bytes.
	MemorySetting = "memory"

	defaultMemory = 1 << 30
	// Hadoop kills a task that has been silent for ten minutes.
	heartbeat = time.Minute
)

// A Task is one run of a mapper or reducer.
type Task struct {
	In  *Reader
	Out *Writer

	getenv   func(string) string
	counters map[string]int64
	err      error
	checks   []func() error
}

// Main runs a stage as a process. source is the text of the stage's main.go,
// whose opening comment is the answer to --help.
func Main(source string, stage func(*Task) error) {
	if len(os.Args) > 1 {
		if os.Args[1] == "--help" || os.Args[1] == "-h" {
			fmt.Print(Help(source))
			return
		}
		fmt.Fprintf(os.Stderr, "%s takes no arguments; it reads lines from standard input, see --help\n", os.Args[0])
		os.Exit(2)
	}
	pages.PrepareHeap()
	go func() {
		for range time.Tick(heartbeat) {
			fmt.Fprintln(os.Stderr, "reporter:status:working")
		}
	}()
	counters, err := Run(stage, os.Stdin, os.Stdout, os.Getenv)
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", os.Args[0], err)
		os.Exit(1)
	}
	for _, name := range slices.Sorted(maps.Keys(counters)) {
		fmt.Fprintf(os.Stderr, "reporter:counter:%s,%s,%d\n", CounterGroup, name, counters[name])
	}
}

// Help is the comment that opens source, without its slashes.
func Help(source string) string {
	var help strings.Builder
	for line := range strings.Lines(source) {
		text, isComment := strings.CutPrefix(line, "//")
		if !isComment {
			break
		}
		help.WriteString(strings.TrimPrefix(text, " "))
	}
	return help.String()
}

// Run runs a stage on the given streams, and returns its counters.
func Run(stage func(*Task) error, in io.Reader, out io.Writer, getenv func(string) string) (map[string]int64, error) {
	t := &Task{In: NewReader(in), Out: NewWriter(out), getenv: getenv, counters: map[string]int64{}}
	start := time.Now()
	stageErr := stage(t)
	if t.Setting(TimedSetting) != "" {
		t.Count(timeCounter(time.Since(start).Seconds()), 1)
	}
	// A bad setting, line or file is the likely cause of whatever the stage reports.
	err := cmp.Or(t.err, t.In.Err())
	for _, check := range t.checks {
		err = cmp.Or(err, check())
	}
	if err = cmp.Or(err, stageErr); err != nil {
		return nil, err
	}
	// Hadoop fails a task that exits with input unread.
	if _, err := io.Copy(io.Discard, in); err != nil {
		return nil, err
	}
	return t.counters, t.Out.Flush()
}

// AtEnd calls check when the stage has returned. Its error fails the task.
func (t *Task) AtEnd(check func() error) { t.checks = append(t.checks, check) }

// Count adds to a counter. It uses a map, so sum in the loop and count after it.
func (t *Task) Count(name string, amount int64) { t.counters[name] += amount }

// Setting is the value of a setting, or "" if it has none.
func (t *Task) Setting(name string) string {
	return t.getenv(strings.ReplaceAll(SettingPrefix+name, ".", "_"))
}

// Int is the value of a setting that is a whole number, or else fallback.
func (t *Task) Int(name string, fallback int64) int64 {
	text := t.Setting(name)
	if text == "" {
		return fallback
	}
	value, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		t.err = fmt.Errorf("the setting %s%s is %q; give a whole number", SettingPrefix, name, text)
		return fallback
	}
	return value
}

// Seed is the setting "seed". Its 64 bits travel as a signed number.
func (t *Task) Seed() uint64 { return uint64(t.Int("seed", 1)) }

// Memory is the most graph data that the task may hold, in bytes.
func (t *Task) Memory() int64 { return t.Int(MemorySetting, defaultMemory) }

// Router deals buckets to the reducers of this task's job, however many it has.
func (t *Task) Router() *Router {
	// Both are absent in a shell pipe, where 0 stands for one of each.
	keyFields, _ := strconv.Atoi(t.getenv("stream_num_map_output_key_fields"))
	reducers, _ := strconv.Atoi(t.getenv("mapreduce_job_reduces"))
	return NewRouter(keyFields, reducers)
}
