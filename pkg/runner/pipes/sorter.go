package pipes

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"os"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// In the sort buffer and in a run, a record is the lengths of its key and of its
// line, four bytes each, and then the line as a reducer gets it.
const headerSize = 8

// putRecord writes the record of a mapper's line, for which record must have room.
func putRecord(record, line []byte, keyLength int) {
	binary.LittleEndian.PutUint32(record, uint32(keyLength))
	binary.LittleEndian.PutUint32(record[4:], uint32(len(record)-headerSize))
	copy(record[headerSize:], line)
	record[headerSize+keyLength] = '\t'
	record[len(record)-1] = '\n'
}

func readHeader(record []byte) (keyLength, lineLength int) {
	return int(binary.LittleEndian.Uint32(record)), int(binary.LittleEndian.Uint32(record[4:]))
}

// A run is a file of records, sorted by reducer and then by key.
type run struct {
	path string
	// The records of reducer r lie between starts[r] and starts[r+1].
	starts []int64
}

// A sorter turns one mapper's lines into runs.
type sorter struct {
	buffer              *sortBuffer
	keyFields, reducers int
	order               *random.Source
	prefix              string // of the runs' paths

	runs      []run
	lineBytes int64
}

func (s *sorter) add(line []byte) error {
	key := keyLength(line, s.keyFields)
	reducer := 0
	if s.reducers > 1 {
		reducer = stream.ReducerOf(line[:keyLength(line, 1)], s.keyFields, s.reducers)
	}
	lineLength := max(len(line), key+1) + 1
	s.lineBytes += int64(lineLength)
	size := headerSize + lineLength
	if !s.buffer.fits(size) {
		if err := s.spill(); err != nil {
			return err
		}
	}
	if s.buffer.fits(size) {
		putRecord(s.buffer.reserve(size, key, reducer), line, key)
		return nil
	}
	// A line that is longer than the whole buffer is a run of its own.
	record := make([]byte, size)
	putRecord(record, line, key)
	return s.writeRun(func(out *bufio.Writer, sizes []int64) {
		out.Write(record)
		sizes[reducer] = int64(size)
	})
}

// spill empties the buffer into a new run.
func (s *sorter) spill() error {
	if s.buffer.count == 0 {
		return nil
	}
	return s.writeRun(func(out *bufio.Writer, sizes []int64) {
		s.buffer.drain(s.order, func(reducer int, record []byte) {
			out.Write(record)
			sizes[reducer] += int64(len(record))
		})
	})
}

// writeRun adds the run that fill writes, noting each reducer's bytes in sizes.
func (s *sorter) writeRun(fill func(out *bufio.Writer, sizes []int64)) error {
	r := run{fmt.Sprintf("%s-%d", s.prefix, len(s.runs)), make([]int64, s.reducers+1)}
	file, err := os.Create(r.path)
	if err != nil {
		return err
	}
	s.runs = append(s.runs, r)
	out := bufio.NewWriterSize(file, 4*pipeBuffer)
	fill(out, r.starts[1:])
	for reducer := range s.reducers {
		r.starts[reducer+1] += r.starts[reducer]
	}
	return errors.Join(out.Flush(), file.Close())
}

// discard deletes the runs of an attempt that failed.
func (s *sorter) discard() {
	for _, r := range s.runs {
		_ = os.Remove(r.path)
	}
}
