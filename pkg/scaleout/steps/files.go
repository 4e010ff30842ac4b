package steps

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"iter"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
)

// A counted file adds to the driver's bytes, and fails when its context ends, which ends
// the long loops over it.
type counted struct {
	storage.File
	run *Run
}

func (r *Run) open(path string) (storage.File, error) {
	file, err := storage.Open(r.Ctx, path)
	return counted{file, r}, err
}

func (f counted) Read(into []byte) (int, error) { return f.count(f.File.Read(into)) }

func (f counted) ReadAt(into []byte, offset int64) (int, error) {
	return f.count(f.File.ReadAt(into, offset))
}

func (f counted) count(n int, err error) (int, error) {
	f.run.bytes.Add(int64(n))
	return n, cmp.Or(f.run.Ctx.Err(), err)
}

type countingWriter struct {
	io.Writer
	run *Run
}

func (w countingWriter) Write(data []byte) (int, error) {
	w.run.bytes.Add(int64(len(data)))
	return w.Writer.Write(data)
}

// newPath is a new name in the step's folder. What lies there is deleted after the step,
// unless the state names it or the next job reads it.
func (r *Run) newPath(name string) string {
	r.made++
	return storage.Join(r.call.Dir, fmt.Sprintf("%s-%d", name, r.made))
}

// WriteFile makes a file in the step's folder, and returns its path.
func (r *Run) WriteFile(name string, fill func(io.Writer) error) string {
	return r.writeAt(r.newPath(name), fill)
}

func (r *Run) writeAt(path string, fill func(io.Writer) error) string {
	r.Fail(storage.Write(r.Ctx, path, func(out *bufio.Writer) error { return fill(countingWriter{out, r}) }))
	return path
}

// WriteTables makes a file of blocks, as a task would.
func (r *Run) WriteTables(fill func(*block.Outbox)) Ref {
	r.Writers++
	return Ref{r.writeLines("tables", r.Writers, func(_ *stream.Writer, out *block.Outbox) { fill(out) }), r.Writers}
}

func (r *Run) writeLines(name string, writer int, fill func(*stream.Writer, *block.Outbox)) string {
	return r.WriteFile(name, func(file io.Writer) error {
		lines := stream.NewWriter(file)
		out := block.NewOutbox(lines, writer)
		fill(lines, out)
		out.Close()
		return lines.Flush()
	})
}

// writeSplits makes a folder with a file for each task that opens the user's files itself.
// A task gets splits of about splitSize together, each as the line that describe gives.
func (r *Run) writeSplits(count int, describe func(i int) (line []byte, bytes int64)) string {
	dir := r.newPath("splits")
	r.Fail(storage.MkdirAll(r.Ctx, dir))
	for i := 0; i < count && r.Err() == nil; {
		r.writeAt(storage.Join(dir, fmt.Sprintf("task-%06d", i)), func(out io.Writer) (err error) {
			for taken := int64(0); i < count && taken < r.splitSize() && err == nil; i++ {
				line, bytes := describe(i)
				taken += bytes
				_, err = fmt.Fprintf(out, "%s\n", line)
			}
			return err
		})
	}
	return dir
}

// splitSize is the input for which a task's start pays off.
func (r *Run) splitSize() int64 { return min(max(r.InputBytes/8, bytesize.MiB), 32*bytesize.MiB) }

// tasksReach reports whether tasks can open a path. Those of a cluster cannot see this machine's disk.
func (r *Run) tasksReach(path string) bool {
	return !storage.IsLocal(path) || storage.IsLocal(r.call.Dir)
}

// Rows yields a reader at each row of a table, with the range that it is for. It reads
// all the files of the job that wrote it, so it is for what the driver can hold.
func (r *Run) Rows(name string, ref Ref) iter.Seq2[int, *block.Reader] {
	return func(yield func(int, *block.Reader) bool) {
		files, err := storage.DataFiles(r.Ctx, ref.Path)
		r.Fail(err)
		for _, data := range files {
			file, err := r.open(data.Path)
			if r.Fail(err); err != nil {
				return
			}
			index, wanted := 0, true
			rows := block.ReadTagged(stream.NewReader(file), block.Tag(ref.Writer, name), &index, r.Fail)
			for wanted && rows.Next() {
				wanted = yield(index, rows)
			}
			if r.Fail(file.Close()); !wanted {
				return
			}
		}
	}
}

// Sorter returns a spill.Sorter within the budget, which lasts until the step ends.
func (r *Run) Sorter(width, keys int) *spill.Sorter {
	dir := ""
	if storage.IsLocal(r.call.Dir) {
		dir = r.call.Dir
	}
	sorter := spill.NewSorter(width, keys, max(r.DriverMemory.Buffer(4), 4*bytesize.MiB), dir)
	r.closes = append(r.closes, sorter.Close)
	return sorter
}
