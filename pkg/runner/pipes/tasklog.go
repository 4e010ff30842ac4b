package pipes

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/runner/job"
)

const longestLogLine = 1000

// A taskLog takes a child's standard error. It sums the counters in it, and
// keeps the last of the other lines.
type taskLog struct {
	counters map[string]int64
	lines    []string
	partial  []byte
}

func (l *taskLog) Write(text []byte) (int, error) {
	for piece := range bytes.Lines(text) {
		l.partial = append(l.partial, piece[:min(len(piece), longestLogLine-len(l.partial))]...)
		if piece[len(piece)-1] == '\n' {
			l.endLine()
		}
	}
	return len(text), nil
}

func (l *taskLog) endLine() {
	line := strings.TrimRight(string(l.partial), "\r\n")
	l.partial = l.partial[:0]
	if counter, found := strings.CutPrefix(line, "reporter:counter:"); found {
		// Hadoop ignores a counter that is not GROUP,NAME,AMOUNT.
		if fields := strings.Split(strings.TrimSpace(counter), ","); len(fields) == 3 {
			if amount, err := strconv.ParseInt(fields[2], 10, 64); err == nil {
				l.counters[job.CounterName(fields[0], fields[1])] += amount
			}
		}
	} else if line != "" && !strings.HasPrefix(line, "reporter:status:") {
		l.lines = job.KeepLastWords(l.lines, line)
	}
}

func (l *taskLog) lastWords() []string {
	l.endLine()
	return l.lines
}
