package hadoop

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/child"
	"github.com/sunder-graph/sunder/pkg/runner/job"
)

// The prefix of a log line differs between installs, so no pattern relies on it.
var (
	idLine       = regexp.MustCompile(`(?:Submitting tokens for job|Running job): (job_\w+)`)
	progressLine = regexp.MustCompile(` map (\d+)% reduce (\d+)%`)
	endLine      = regexp.MustCompile(`Job job_\w+ (?:completed successfully|failed with state)`)
	attemptLine  = regexp.MustCompile(`Task Id : (attempt_\w+), Status : FAILED`)
	taskLine     = regexp.MustCompile(`Task failed (task_\w+)`)
	countersLine = regexp.MustCompile(`Counters: \d+$`)
	counterLine  = regexp.MustCompile(`^\t\t(.+)=(-?\d+)$`)
	// Of the lines at the level INFO, only the end of a job can explain its failure.
	chatter = regexp.MustCompile(`\bINFO\b|^packageJobJar|^Streaming Command Failed|^Job failed as tasks failed`)
)

// A clientLog is what "hadoop jar" has said about its job.
type clientLog struct {
	onID       func(id string)
	onProgress func(maps, reduces int)

	id                        string
	uber, ended               bool
	failedTask, failedAttempt string
	lastWords                 child.Tail
	// counters is nil until the block of counters begins.
	counters      map[string]int64
	shuffledBytes int64
	inCounters    bool
	group         string
}

func (l *clientLog) add(line string) {
	if l.inCounters = l.inCounters && strings.HasPrefix(line, "\t"); l.inCounters {
		l.addCounter(line)
		return
	}
	if match := idLine.FindStringSubmatch(line); match != nil && l.id == "" {
		l.id = match[1]
		l.onID(l.id)
	}
	if match := progressLine.FindStringSubmatch(line); match != nil {
		maps, _ := strconv.Atoi(match[1])
		reduces, _ := strconv.Atoi(match[2])
		l.onProgress(maps, reduces)
	}
	if match := attemptLine.FindStringSubmatch(line); match != nil {
		l.failedAttempt = match[1]
	}
	if match := taskLine.FindStringSubmatch(line); match != nil {
		l.failedTask = match[1]
	}
	if countersLine.MatchString(line) {
		l.counters, l.inCounters = map[string]int64{}, true
	}
	l.uber = l.uber || strings.HasSuffix(line, "running in uber mode : true")
	if at := endLine.FindStringIndex(line); at != nil {
		l.ended = true
		l.lastWords.Add(line[at[0]:])
	} else if !chatter.MatchString(line) {
		l.lastWords.Add(line)
	}
}

func (l *clientLog) addCounter(line string) {
	match := counterLine.FindStringSubmatch(line)
	if match == nil {
		l.group = strings.TrimSpace(line)
		return
	}
	amount, _ := strconv.ParseInt(match[2], 10, 64)
	switch l.group {
	case "Map-Reduce Framework":
		if match[1] == "Map output bytes" {
			l.shuffledBytes = amount
		}
	case "File System Counters", "Job Counters", "Shuffle Errors", "File Input Format Counters", "File Output Format Counters":
	default:
		l.counters[job.CounterName(l.group, match[1])] = amount
	}
}

// blames reports whether an attempt may be the cause of the job's failure.
func (l *clientLog) blames(attempt string) bool {
	return strings.HasPrefix(attempt, "attempt"+strings.TrimPrefix(l.failedTask, "task"))
}
