package block

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

const (
	largestBlock = 32 * bytesize.KiB
	// tableBuffers is what the unfinished blocks of one table may hold together.
	tableBuffers = 4 * bytesize.MiB
)

// Tag names a table by the number of the job or driver step that writes it, so that
// one job can read the outputs of several.
func Tag(writer int, table string) string { return strconv.Itoa(writer) + "-" + table }

// An Outbox writes tables as lines. Close must follow the last row.
type Outbox struct {
	out            *stream.Writer
	writer         int
	sender, blocks int
	tables         map[string]*Table
	reports        map[string]*Table
}

// NewOutbox writes the tables of the job or step with that number.
func NewOutbox(out *stream.Writer, writer int) *Outbox {
	return &Outbox{out: out, writer: writer, tables: map[string]*Table{}, reports: map[string]*Table{}}
}

// A Table takes rows for any range. A range gets them by sender, and those of one
// sender in the order that they were written.
type Table struct {
	writers []Writer
	full    int
	emit    func(to int, rows []byte)
	report  []byte // the finished lines of a table for the driver
}

// Table starts or continues the table of that name.
func (o *Outbox) Table(name string) *Table {
	if o.tables[name] == nil {
		tag := []byte(Tag(o.writer, name))
		o.tables[name] = &Table{emit: func(to int, rows []byte) { o.line(o.out.Bytes(tag).Tab().Int(int64(to)), rows) }}
	}
	return o.tables[name]
}

// Routed is Table for a mapper, whose blocks go straight to this job's reducers.
func (o *Outbox) Routed(name string, router *stream.Router) *Table {
	if o.tables[name] == nil {
		o.tables[name] = &Table{emit: func(to int, rows []byte) { o.line(o.out.Bytes(router.Key(to)).Tab().Bytes([]byte(name)), rows) }}
	}
	return o.tables[name]
}

func (o *Outbox) line(head *stream.Writer, rows []byte) {
	var order [32]byte
	head.Tab().Bytes(fmt.Appendf(order[:0], "%06x%08x", o.sender, o.blocks)).Tab().Bytes(rows).End()
	o.blocks++
}

// Report starts or continues a table for the driver, whose rows all go to range 0. It is
// held in memory until Close.
func (o *Outbox) Report(name string) *Table {
	if o.reports[name] == nil {
		t := &Table{}
		t.emit = func(_ int, rows []byte) { t.report = append(append(append(t.report, reportMark), rows...), '\n') }
		o.reports[name] = t
	}
	return o.reports[name]
}

// Row starts a row for a range.
func (t *Table) Row(to int) *Writer {
	if to >= len(t.writers) || len(t.writers[to].rows) >= t.full {
		t.makeRoom(to)
	}
	return &t.writers[to]
}

func (t *Table) makeRoom(to int) {
	if to < len(t.writers) {
		t.flush(to)
		return
	}
	t.writers = append(t.writers, make([]Writer, to+1-len(t.writers))...)
	t.full = min(largestBlock, tableBuffers/len(t.writers)+1)
}

func (t *Table) flush(to int) {
	if w := &t.writers[to]; len(w.rows) > 0 {
		t.emit(to, w.rows)
		w.rows, w.lastKey = w.rows[:0], 0
	}
}

func (t *Table) flushAll() {
	for to := range t.writers {
		t.flush(to)
	}
}

// SetSender says which range writes the rows that follow.
func (o *Outbox) SetSender(sender int) {
	for _, name := range slices.Sorted(maps.Keys(o.tables)) {
		o.tables[name].flushAll()
	}
	o.sender, o.blocks = sender, 0
}

// Close writes what is left, then the reports with the shortest last, and then their index.
func (o *Outbox) Close() {
	o.SetSender(0)
	if len(o.reports) == 0 {
		return
	}
	for _, t := range o.reports {
		t.flushAll()
	}
	names := slices.SortedFunc(maps.Keys(o.reports), func(a, b string) int {
		return cmp.Or(len(o.reports[b].report)-len(o.reports[a].report), cmp.Compare(a, b))
	})
	index := []byte(indexMark)
	for _, name := range names {
		if lines := o.reports[name].report; len(lines) > 0 {
			o.out.Bytes(lines[:len(lines)-1]).End()
			index = fmt.Appendf(index, " %s=%d", name, len(lines))
		}
	}
	o.out.Bytes(index).End()
}
