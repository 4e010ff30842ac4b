package pipes

import (
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/child"
	"github.com/sunder-graph/sunder/pkg/runner/job"
)

// A taskLog is what a task has said on standard error.
type taskLog struct {
	counters  map[string]int64
	lastWords child.Tail
}

func (l *taskLog) add(line string) {
	if counter, found := strings.CutPrefix(line, "reporter:counter:"); found {
		// Hadoop ignores a counter that is not GROUP,NAME,AMOUNT.
		if fields := strings.Split(strings.TrimSpace(counter), ","); len(fields) == 3 {
			if amount, err := strconv.ParseInt(fields[2], 10, 64); err == nil {
				l.counters[job.CounterName(fields[0], fields[1])] += amount
			}
		}
	} else if !strings.HasPrefix(line, "reporter:status:") {
		l.lastWords.Add(line)
	}
}
