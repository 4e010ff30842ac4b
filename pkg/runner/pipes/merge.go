package pipes

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"slices"
)

// fanIn is the most runs that one merge reads, each through a pipeBuffer.
const fanIn = 64

// A segment is one reducer's share of a run.
type segment struct {
	path        string
	start, size int64
}

func segmentsFor(runs []run, reducer int) []segment {
	var segments []segment
	for _, r := range runs {
		if size := r.starts[reducer+1] - r.starts[reducer]; size > 0 {
			segments = append(segments, segment{r.path, r.starts[reducer], size})
		}
	}
	return segments
}

// mergeLines writes the lines of all segments to a reducer, in the order of
// their keys. If there are too many, it first merges some into files in scratch.
func mergeLines(ctx context.Context, segments []segment, scratch string, reducer io.Writer) error {
	if len(segments) <= fanIn {
		return merge(ctx, segments, reducer, false)
	}
	file, err := os.CreateTemp(scratch, "merged-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	count := min(fanIn, len(segments)-fanIn+1)
	if err := errors.Join(merge(ctx, segments[:count], file, true), file.Close()); err != nil {
		return err
	}
	merged := segment{path: file.Name()}
	for _, s := range segments[:count] {
		merged.size += s.size
	}
	return mergeLines(ctx, append(slices.Clone(segments[count:]), merged), scratch, reducer)
}

// merge writes the segments' lines in order, or their whole records.
func merge(ctx context.Context, segments []segment, to io.Writer, withHeaders bool) error {
	heap := make([]*cursor, len(segments))
	for i, s := range segments {
		file, err := os.Open(s.path)
		if err != nil {
			return err
		}
		defer file.Close()
		heap[i] = &cursor{in: bufio.NewReaderSize(io.NewSectionReader(file, s.start, s.size), int(min(s.size, pipeBuffer)))}
		if err := heap[i].advance(); err != nil {
			return err
		}
	}
	slices.SortStableFunc(heap, func(a, b *cursor) int { return bytes.Compare(a.key, b.key) })
	out := bufio.NewWriterSize(to, pipeBuffer)
	for count := 0; len(heap) > 0; count++ {
		if count%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		least := heap[0]
		if withHeaders {
			out.Write(least.header[:])
		}
		if err := least.copyLine(out); err != nil {
			return err
		}
		if err := least.advance(); errors.Is(err, io.EOF) {
			heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		} else if err != nil {
			return err
		}
		siftDown(heap)
	}
	return out.Flush()
}

// siftDown restores a heap whose root has changed.
func siftDown(heap []*cursor) {
	for parent, child := 0, 1; child < len(heap); parent, child = child, 2*child+1 {
		if child+1 < len(heap) && bytes.Compare(heap[child+1].key, heap[child].key) < 0 {
			child++
		}
		if bytes.Compare(heap[parent].key, heap[child].key) <= 0 {
			return
		}
		heap[parent], heap[child] = heap[child], heap[parent]
	}
}

// A cursor stands in a segment, just behind the key of a record. It holds no
// value, so long lines cost a merge no memory.
type cursor struct {
	in     *bufio.Reader
	header [headerSize]byte
	key    []byte
	rest   int // the bytes of the line behind the key
}

// advance reads the next key, or returns io.EOF.
func (c *cursor) advance() error {
	if _, err := io.ReadFull(c.in, c.header[:]); err != nil {
		return err
	}
	keyLength, lineLength := readHeader(c.header[:])
	c.key, c.rest = slices.Grow(c.key[:0], keyLength)[:keyLength], lineLength-keyLength
	_, err := io.ReadFull(c.in, c.key)
	return err
}

func (c *cursor) copyLine(out *bufio.Writer) error {
	out.Write(c.key)
	for c.rest > 0 {
		piece, err := c.in.Peek(min(c.rest, c.in.Size()))
		if err != nil {
			return err
		}
		if _, err := out.Write(piece); err != nil {
			return err
		}
		_, _ = c.in.Discard(len(piece))
		c.rest -= len(piece)
	}
	return nil
}
