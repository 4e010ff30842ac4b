package pipes

import (
	"bufio"
	"cmp"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"

	"github.com/klauspost/compress/gzip"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

const (
	leastSplit = 1 * bytesize.MiB
	mostSplit  = 128 * bytesize.MiB
	byteOrder  = "\xef\xbb\xbf"
)

// A split is the lines of a file that begin in [start, end).
type split struct {
	path       string
	start, end int64
}

// An input is the splits of one mapper: one, unless the job combines them.
type input []split

func (in input) size() (bytes int64) {
	for _, s := range in {
		bytes += s.end - s.start
	}
	return bytes
}

// splitInputs cuts the job's input, and puts the largest split first as Hadoop
// does. An empty file is a split too.
func (e *execution) splitInputs(ctx context.Context) ([]input, error) {
	files, total, err := e.job.InputFiles(ctx)
	if err != nil {
		return nil, err
	}
	size := cmp.Or(e.SplitSize, min(max(total/int64(e.workers), leastSplit), mostSplit))
	var splits []split
	for _, file := range files {
		var start int64
		if extension := path.Ext(file.Path); !e.job.WholeFiles && extension != ".gz" && extension != ".bz2" {
			// The last split may be a tenth longer, rather than leave a scrap.
			for ; file.Size-start > size+size/10; start += size {
				splits = append(splits, split{file.Path, start, start + size})
			}
		}
		splits = append(splits, split{file.Path, start, file.Size})
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(b.end-b.start, a.end-a.start) })
	var inputs []input
	for _, s := range splits {
		if last := len(inputs) - 1; e.job.Combine && last >= 0 && inputs[last].size() < size {
			inputs[last] = append(inputs[last], s)
		} else {
			inputs = append(inputs, input{s})
		}
	}
	return inputs, nil
}

func (in input) copyTo(ctx context.Context, mapper io.Writer) error {
	for _, s := range in {
		if err := s.copyTo(ctx, mapper); err != nil {
			return err
		}
	}
	return nil
}

// copyTo writes the split's lines to a mapper.
func (s split) copyTo(ctx context.Context, mapper io.Writer) error {
	file, err := storage.Open(ctx, s.path)
	if err != nil {
		return err
	}
	defer file.Close()
	text, err := s.text(file)
	if err != nil {
		return fmt.Errorf("reading %s: %w", s.path, err)
	}
	buffered := bufio.NewReader(text)
	head, err := buffered.Peek(len(byteOrder))
	if err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("reading %s: %w", s.path, err)
	}
	if s.start == 0 && string(head) == byteOrder {
		_, _ = buffered.Discard(len(byteOrder))
	}
	// Hiding the pipe's ReadFrom makes the copy use this larger buffer.
	_, err = io.CopyBuffer(struct{ io.Writer }{mapper}, &lineFeeds{in: buffered}, make([]byte, pipeBuffer))
	return err
}

func (s split) text(file storage.File) (io.Reader, error) {
	switch extension := path.Ext(s.path); {
	case s.end == 0:
		return file, nil
	case extension == ".gz":
		return gzip.NewReader(file)
	case extension == ".bz2":
		return bzip2.NewReader(file), nil
	}
	end, err := nextLineStart(file, s.end)
	if err != nil {
		return nil, err
	}
	start, err := nextLineStart(file, s.start)
	if err != nil {
		return nil, err
	}
	_, err = file.Seek(start, io.SeekStart)
	return io.LimitReader(file, end-start), err
}

// nextLineStart is the first place from offset on where a line begins or the file ends.
func nextLineStart(file io.ReadSeeker, offset int64) (int64, error) {
	if offset == 0 {
		return 0, nil
	}
	if _, err := file.Seek(offset-1, io.SeekStart); err != nil {
		return 0, err
	}
	in := bufio.NewReader(file)
	var previous byte
	for at := offset - 1; ; at++ {
		c, err := in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return at, nil
		case err != nil:
			return 0, err
		case c == '\n':
			return at + 1, nil
		case previous == '\r':
			return at, nil
		}
		previous = c
	}
}
