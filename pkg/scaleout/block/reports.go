package block

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// A report's lines start with a tab, which no other line does. The last line of the
// output lists the reports before it, as "<TAB><TAB>reports name=bytes name=bytes".
const (
	reportMark = '\t'
	indexMark  = "\t\treports"
	// tailSize holds the index, and mostly the short reports too.
	tailSize = 2048
)

// IsReport tells a report's line from the others in a job's output.
func IsReport(line []byte) bool { return line[0] == reportMark }

// Reports locates what one task has told the driver.
type Reports struct {
	tail      []byte
	tailStart int64
	sections  map[string]section
}

type section struct{ start, length int64 }

// ReadReports reads the end of a task's output of that size.
func ReadReports(output io.ReaderAt, size int64) (Reports, error) {
	r := Reports{tail: make([]byte, min(size, tailSize)), tailStart: max(size-tailSize, 0), sections: map[string]section{}}
	if n, err := output.ReadAt(r.tail, r.tailStart); n < len(r.tail) {
		return r, err
	}
	start := bytes.LastIndexByte(r.tail[:max(len(r.tail)-1, 0)], '\n') + 1
	index, found := strings.CutPrefix(string(r.tail[start:]), indexMark)
	if !found {
		return r, nil
	}
	entries, end := strings.Fields(index), r.tailStart+int64(start)
	for i := len(entries) - 1; i >= 0; i-- {
		name, digits, _ := strings.Cut(entries[i], "=")
		length, err := strconv.ParseInt(digits, 10, 64)
		if end -= length; err != nil || length < 0 || end < 0 {
			return r, errors.New("the index of its reports is damaged")
		}
		r.sections[name] = section{end, length}
	}
	return r, nil
}

// Table reads one report. It calls open only if the report starts before the tail.
func (r Reports) Table(name string, open func() (io.ReaderAt, error), fail func(error)) (*Reader, error) {
	s, found := r.sections[name]
	if !found {
		return ReadBlock(nil, fail), nil
	}
	var text io.Reader
	if s.start >= r.tailStart {
		text = bytes.NewReader(r.tail[s.start-r.tailStart:][:s.length])
	} else {
		file, err := open()
		if err != nil {
			return nil, err
		}
		text = io.NewSectionReader(file, s.start, s.length)
	}
	lines := stream.NewReader(text)
	return NewReader(func() ([]byte, bool) {
		if !lines.Next() {
			fail(lines.Err())
			return nil, false
		}
		return lines.Line()[1:], true
	}, fail), nil
}
