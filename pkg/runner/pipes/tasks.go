package pipes

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

func (e *execution) mapAll(ctx context.Context, splits []input) error {
	mapper, err := e.program(e.job.Mapper, len(splits))
	if err != nil {
		return err
	}
	buffers := make([]sortBuffer, e.workers)
	defer func() {
		for i := range buffers {
			buffers[i].release()
		}
	}()
	return e.eachTask(ctx, len(splits), func(ctx context.Context, worker, i int) error {
		t := task{program: mapper, index: i, inputFile: splits[i][0].path}
		t.feed = func(in io.Writer) error { return splits[i].copyTo(ctx, in) }
		return e.retry(ctx, t, func(p process) error {
			if e.job.Reducer == "" {
				return e.writePart(ctx, p, max(e.job.KeyFields, 1))
			}
			return e.sortOutput(ctx, p, &buffers[worker])
		})
	})
}

func (e *execution) reduceAll(ctx context.Context) error {
	if e.job.Reducer == "" {
		return nil
	}
	reducer, err := e.program(e.job.Reducer, e.job.ReduceTasks())
	if err != nil {
		return err
	}
	// Runs were booked as their tasks ended. Their order decides that of equal
	// keys, which should follow the seed alone.
	runs := e.runs // the reducers read this copy of the header while pass writes the other
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.path, b.path) })
	random.Shuffle(random.New(e.OrderSeed), runs)
	return e.eachTask(ctx, e.job.ReduceTasks(), func(ctx context.Context, _, i int) error {
		segments := segmentsFor(runs, i)
		if len(segments) == 0 {
			// Hadoop drops the lines and counters of a reducer that had no input.
			e.pass(ctx, nil, nil, 0)
			return e.writeOutput(ctx, partName(i), nothing)
		}
		t := task{program: reducer, reduce: true, index: i}
		t.feed = func(in io.Writer) error { return mergeLines(ctx, segments, e.scratch, in) }
		return e.retry(ctx, t, func(p process) error { return e.writePart(ctx, p, 1) })
	})
}

func partName(task int) string { return fmt.Sprintf("part-%05d", task) }

func nothing(*bufio.Writer) error { return nil }

// writePart runs a child whose lines are a part of the job's output.
func (e *execution) writePart(ctx context.Context, p process, keyFields int) error {
	var counters map[string]int64
	err := e.writeOutput(ctx, partName(p.index), func(part *bufio.Writer) (err error) {
		counters, err = p.run(ctx, func(line []byte) error {
			part.Write(line)
			if keyLength(line, keyFields) == len(line) {
				part.WriteByte('\t')
			}
			return part.WriteByte('\n')
		})
		return err
	})
	if err == nil {
		e.pass(ctx, counters, nil, 0)
	}
	return err
}

// writeOutput writes a file of the job's output. A local one needs no draft, since the output
// counts only once the work folder has synced and recorded it, for which it gets a checksum.
func (e *execution) writeOutput(ctx context.Context, name string, fill func(*bufio.Writer) error) error {
	path := storage.Join(e.job.Output, name)
	if !storage.IsLocal(path) {
		return storage.Write(ctx, path, fill)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	checksum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	out := bufio.NewWriterSize(io.MultiWriter(file, checksum), 4*pipeBuffer)
	err = cmp.Or(fill(out), out.Flush(), file.Close())
	e.mu.Lock()
	defer e.mu.Unlock()
	e.result.Checksums[name] = checksum.Sum32()
	return err
}

// sortOutput runs a mapper whose lines go to the reducers.
func (e *execution) sortOutput(ctx context.Context, p process, buffer *sortBuffer) error {
	if err := buffer.reset(e.sortSize); err != nil {
		return err
	}
	s := &sorter{
		buffer:    buffer,
		keyFields: max(e.job.KeyFields, 1),
		reducers:  e.job.ReduceTasks(),
		order:     random.New(random.Hash(e.OrderSeed, p.index)),
		prefix:    p.dir + "-run",
	}
	counters, err := p.run(ctx, s.add)
	if err == nil {
		err = s.spill()
	}
	if err != nil {
		s.discard()
		return err
	}
	e.pass(ctx, counters, s.runs, s.lineBytes)
	return nil
}
