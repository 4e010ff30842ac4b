package table

import (
	"context"
	"errors"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/folder"
)

// A Split is a piece of a table with its layout, so that a task in another
// process can read it. It travels as JSON.
type Split struct {
	// Span has the file's Path, and the split's size in Bytes.
	files.Span
	Layout layout `json:"layout"`
}

// errOneReader ends the search for splits.
var errOneReader = errors.New("the table needs one reader")

// Splits settles the layout of a table from its heads, and cuts it into pieces of
// about that many bytes, which together hold the rows of Read. It reports false for
// a pipe, and for a table of one column, where a row's place stands for its vertex.
func Splits(ctx context.Context, path string, content Content, bytes int64) (splits []Split, ok bool, err error) {
	r := &reader{ctx: ctx, content: content}
	list, err := folder.List(ctx, []string{path})
	if err != nil || list[0].Piped {
		return nil, false, err
	}
	err = r.eachFile(list, func(file *openFile) error {
		if file.Piped || len(file.layout.Order) == 1 {
			return errOneReader
		}
		spans, err := file.Spans(file.borders(), bytes)
		for _, span := range spans {
			splits = append(splits, Split{span, file.layout})
		}
		return err
	})
	switch {
	case errors.Is(err, errOneReader):
		return nil, false, nil
	case err == nil && len(splits) == 0:
		err = errNoRows(list[0].Name())
	}
	return splits, err == nil, err
}

// ReadSplit calls visit with each row of a split. Index and Line count from the split's start.
func ReadSplit(ctx context.Context, split Split, visit func(Row) error) error {
	stream, err := files.OpenSpan(ctx, split.Span)
	if err != nil {
		return err
	}
	defer stream.Close()
	file := &openFile{Stream: stream, layout: split.Layout}
	if split.Start > 0 {
		file.layout.Top = 0
	}
	if file.records, err = openRecords(stream); err != nil {
		return err
	}
	return (&reader{ctx: ctx, visit: visit}).readRows(file)
}

// Fault is Row.Fault for a row of the split that is known only by its Line.
func (s Split) Fault(ctx context.Context, line int64, format string, args ...any) error {
	err := ReadSplit(ctx, s, func(row Row) error {
		row.Line = line
		return row.Fault(format, args...)
	})
	if err == nil {
		return fault.At(s.Name, 0, format, args...)
	}
	return err
}
