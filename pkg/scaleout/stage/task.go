// Package stage is the frame of the mappers and reducers that work on blocks.
//
// It serves Sunder's own binaries and is not a stable API.
package stage

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
)

// A Task is a mapper's run, or a reducer's work on one range.
type Task struct {
	protocol.Config
	// Ctx takes notes to the user.
	Ctx    context.Context
	Budget budget.Bytes
	Out    *block.Outbox
	// Lines and Router are a mapper's, and In is a reducer's.
	Lines  *stream.Reader
	Router *stream.Router
	In     *block.Inbox

	// Stdout takes a mapper's lines that are no blocks.
	Stdout *stream.Writer
}

// Mapper runs a mapper with settings of type S as a process. source is as for stream.Main.
func Mapper[S any](source string, run func(*Task, S) error) {
	stream.Main(source, func(process *stream.Task) error {
		t, settings, err := start[S](process)
		if err != nil {
			return err
		}
		t.Lines, t.Router, t.Stdout = process.In, process.Router(), process.Out
		defer t.Out.Close()
		return t.reportFault(run(t, settings))
	})
}

// Reducer is Mapper for a reducer, and calls run for each of its ranges.
func Reducer[S any](source string, run func(*Task, S) error) {
	stream.Main(source, func(process *stream.Task) error {
		t, settings, err := start[S](process)
		if err != nil {
			return err
		}
		defer t.Out.Close()
		const leastInbox = 8 << 20
		return block.EachInbox(process.In, max(t.Budget.Buffer(8), leastInbox), func(in *block.Inbox) error {
			t.In = in
			t.Out.SetSender(in.Range)
			return t.reportFault(run(t, settings))
		})
	})
}

func start[S any](process *stream.Task) (t *Task, settings S, err error) {
	t = &Task{Budget: budget.Bytes(process.Memory())}
	text, err := os.ReadFile(protocol.ConfigFile)
	if err == nil {
		err = json.Unmarshal(text, &t.Config)
	}
	if err == nil && t.Settings != nil {
		err = json.Unmarshal(t.Settings, &settings)
	}
	if err != nil {
		return nil, settings, fmt.Errorf("reading the side file %s, which the driver writes for each job: %w", protocol.ConfigFile, err)
	}
	t.Out = block.NewOutbox(process.Out, t.Job)
	t.Ctx = progress.Watched(context.Background(), &notes{task: t, given: map[string]bool{}})
	return t, settings, nil
}

// reportFault hands a fault of the user's input to the driver. Another attempt would meet it too.
func (t *Task) reportFault(err error) error {
	if errors.Is(err, fault.ErrInput) {
		t.ReportText(protocol.Fault, []byte(err.Error()))
		return nil
	}
	return err
}

// Report gives the driver a list of numbers.
func (t *Task) Report(name string, values ...int64) { block.WriteList(t.Out.Report(name), 0, values) }

// ReportText gives the driver a text.
func (t *Task) ReportText(name string, text []byte) { t.Out.Report(name).Row(0).Text(text) }

// Send returns the table in which a mapper sends rows to this job's reducers.
func (t *Task) Send(name string) *block.Table { return t.Out.Routed(name, t.Router) }

// Store keeps a list for the range's next task.
func Store[T int32 | int64](t *Task, table string, values []T) {
	block.WriteList(t.Out.Table(table), t.In.Range, values)
}

// Stored is the list that an earlier task kept, or nil if there is no such table.
func Stored[T int32 | int64](t *Task, table string) []T {
	if !t.In.Has(table) {
		return nil
	}
	return block.ReadList[T](t.In.Table(table))
}

// EachAssigned visits the rows of an id and a value in the driver's side file, if there
// is one, and then in the table.
func (t *Task) EachAssigned(table string, visit func(id, value int64)) {
	each := func(rows *block.Reader) {
		for rows.Next() {
			visit(rows.Key(), rows.Int())
		}
	}
	if file, err := os.Open(protocol.AssignedFile); err == nil {
		defer file.Close()
		each(block.ReadTagged(stream.NewReader(file), block.Tag(0, protocol.AssignedFile), new(int), t.In.Fail))
	} else if !errors.Is(err, fs.ErrNotExist) {
		t.In.Fail(err)
	}
	each(t.In.Table(table))
}

// notes passes each note on once, and drops all other news.
type notes struct {
	task  *Task
	mu    sync.Mutex
	given map[string]bool
}

func (*notes) Phase(string)       {}
func (*notes) Percent(int)        {}
func (*notes) Figure(string, any) {}

func (n *notes) Note(text string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if !n.given[text] {
		n.given[text] = true
		n.task.ReportText(protocol.Note, []byte(text))
	}
}

// ReportWritten tells the driver the size of a file of the result, or of each file in a folder.
func (t *Task) ReportWritten(path string) error {
	files, err := storage.DataFiles(t.Ctx, path)
	for _, file := range files {
		t.Out.Report(protocol.Written).Row(0).Text([]byte(file.Path)).Int(file.Size)
	}
	return err
}
