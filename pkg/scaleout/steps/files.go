package steps

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"iter"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
)

// A step holds at most this many sorters, batches or lookup windows at once.
const bufferShares = 4

// Scan opens an array that is short, or is read in rising order with At.
func (r *Run) Scan(path string) *array.File { return r.openArray(path, array.ScanWindow) }

// Lookup opens an array for Gather, with a window that it holds until the step ends.
func (r *Run) Lookup(path string) *array.File {
	return r.openArray(path, r.DriverMemory.Buffer(bufferShares))
}

func (r *Run) openArray(path string, memory int64) *array.File {
	source, err := r.open(path)
	if err != nil {
		r.Fail(err)
		return array.Failed(err)
	}
	file := array.New(path, source, memory)
	r.checks, r.closes = append(r.checks, file.Err), append(r.closes, source.Close)
	return file
}

// An interruptible file fails when its context ends, which ends the long loops over it.
type interruptible struct {
	storage.File
	ctx context.Context
}

func (r *Run) open(path string) (storage.File, error) {
	file, err := storage.Open(r.Ctx, path)
	return interruptible{file, r.Ctx}, err
}

func (f interruptible) Read(into []byte) (int, error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	return f.File.Read(into)
}

func (f interruptible) ReadAt(into []byte, offset int64) (int, error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	return f.File.ReadAt(into, offset)
}

// Lines yields a reader at each line of a file or a job's output. The lines of a
// job without reducers come in no fixed order.
func (r *Run) Lines(path string) iter.Seq[*stream.Reader] {
	return func(yield func(*stream.Reader) bool) {
		files, err := storage.DataFiles(r.Ctx, path)
		r.Fail(err)
		for _, file := range files {
			in, done := r.openLines(file.Path)
			wanted := true
			for wanted && in.Next() {
				wanted = yield(in)
			}
			if done(); !wanted {
				return
			}
		}
	}
}

// openLines opens one file. done closes it and keeps its error.
func (r *Run) openLines(path string) (in *stream.Reader, done func()) {
	file, err := r.open(path)
	if err != nil {
		r.Fail(err)
		return stream.NewReader(strings.NewReader("")), func() {}
	}
	in = stream.NewReader(file)
	return in, func() {
		if err := cmp.Or(in.Err(), file.Close()); err != nil {
			r.Fail(fmt.Errorf("%s: %w", path, err))
		}
	}
}

// WriteFile makes a file in the step's folder and returns its path. It is
// deleted after the step unless the state names it or it is shipped.
func (r *Run) WriteFile(name string, fill func(*bufio.Writer) error) string {
	r.made++
	path := storage.Join(r.desk.Dir, fmt.Sprintf("%s-%d", name, r.made))
	r.Fail(storage.Write(r.Ctx, path, fill))
	return path
}

// WriteLines is WriteFile for lines.
func (r *Run) WriteLines(name string, fill func(*stream.Writer)) string {
	return r.WriteFile(name, func(file *bufio.Writer) error {
		out := stream.NewWriter(file)
		fill(out)
		return out.Flush()
	})
}

// WriteArray is WriteFile for an array, with the arguments of array.NewWriter.
func (r *Run) WriteArray(name string, columns int, largest int64, fill func(*array.Writer)) string {
	return r.WriteFile(name, func(file *bufio.Writer) error {
		fill(array.NewWriter(file, columns, largest))
		return nil
	})
}

// Tabulate writes the array of one column whose rows, in rising order, value gives.
func (r *Run) Tabulate(name string, rows, largest int64, value func(row int64) int64) string {
	return r.WriteArray(name, 1, largest, func(out *array.Writer) {
		for row := range rows {
			out.Add(value(row))
		}
	})
}

// Sorter returns a spill.Sorter within the budget. Follow it with defer r.Close.
func (r *Run) Sorter(width, keys int) *spill.Sorter {
	dir := ""
	if storage.IsLocal(r.desk.Dir) {
		dir = r.desk.Dir
	}
	return spill.NewSorter(width, keys, r.DriverMemory.Buffer(bufferShares), dir)
}

// Close frees a sorter and keeps its error.
func (r *Run) Close(sorter *spill.Sorter) { r.Fail(sorter.Close()) }
