package table

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/folder"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/npy"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// Content is what the rows of a table should hold. It decides which columns are read.
type Content = sniff.Content

// The contents.
const (
	// Parts are a vertex and a number, or the number alone.
	Parts = sniff.Parts
	// Groups are a vertex and any text.
	Groups = sniff.Groups
	// Weights are a vertex and one or more numbers.
	Weights = sniff.Weights
	// EdgeParts are two vertices and a number.
	EdgeParts = sniff.EdgeParts
	// AnyParts are Parts or EdgeParts, whichever the table holds.
	AnyParts = sniff.AnyParts
	// Places are a vertex and its coordinates, in columns that a header names.
	Places = sniff.Places
)

type layout = sniff.SideLayout

// Read calls visit with each row of a file, a folder of part files, a glob or
// "-", in any format that Write writes and any dialect that graphs are read in.
// Headers, titles and comments are passed over.
func Read(ctx context.Context, path string, content Content, visit func(Row) error) error {
	list, err := folder.List(ctx, []string{path})
	if err != nil {
		return err
	}
	r := &reader{ctx: ctx, content: content, visit: visit}
	if err = r.eachFile(list, r.readRows); err == nil && r.row.Index == 0 {
		return errNoRows(list[0].Name())
	}
	return err
}

func errNoRows(name string) error {
	return fault.At(name, 0, "there are no rows; give a line for each vertex")
}

type reader struct {
	ctx     context.Context
	content Content
	visit   func(Row) error
	row     Row
	first   *layout // of the first file with rows
}

// An openFile is one file of a table. Unless it is text, it has records.
type openFile struct {
	*files.Stream
	records columnar.Table
	layout  layout
}

func (f *openFile) borders() files.Borders {
	if f.records != nil {
		return f.records.Borders()
	}
	return f.TextBorders(f.layout.Top)
}

// eachFile visits the files that may have rows, each with its layout.
func (r *reader) eachFile(list []files.File, visit func(*openFile) error) error {
	for _, listed := range list {
		stream, err := files.Open(r.ctx, listed)
		if err != nil {
			return err
		}
		file := &openFile{Stream: stream}
		if err = r.inspect(file); err == nil && len(file.layout.Order) > 0 {
			err = visit(file)
		}
		if stream.Close(); err != nil {
			return err
		}
	}
	return nil
}

// openRecords gives nil for text.
func openRecords(stream *files.Stream) (columnar.Table, error) {
	switch {
	case columnar.IsAvro(stream):
		return columnar.OpenAvro(stream)
	case columnar.IsParquet(stream):
		return columnar.OpenParquet(stream)
	case npy.IsArray(stream) || npy.IsArchive(stream):
		return columnar.OpenNumPy(stream)
	case columnar.IsJSON(stream) && !isTabbed(stream):
		return columnar.OpenJSONValues(stream)
	case stream.IsBinary():
		return nil, stream.Locate(errors.New("this is not text, Avro, Parquet or NumPy's; give a table of ids and numbers"), 0)
	}
	return nil, nil
}

// isTabbed recognises our own TSV, whose first id may look like JSON.
func isTabbed(stream *files.Stream) bool {
	line, _, _ := bytes.Cut(stream.Head, []byte("\n"))
	tab := bytes.LastIndexByte(line, '\t')
	return tab > 0 && lines.IsInteger(line[tab+1:])
}

func (r *reader) inspect(file *openFile) (err error) {
	if file.records, err = openRecords(file.Stream); err != nil {
		return err
	}
	if file.records == nil {
		file.layout, err = sniff.SideText(sniff.Head{Text: file.HeadLines(), Constants: file.Constants}, r.content)
	} else {
		file.layout, err = sniff.SideRecords(columnar.Sample(file.records, file.File), r.content)
	}
	switch own := &file.layout; {
	case err != nil || len(own.Order) == 0:
		return file.Locate(err, 0)
	case r.first == nil:
		r.first = own
		for _, note := range own.Notes {
			progress.Note(r.ctx, "%s: %s", file.Name(), note)
		}
	case file.records == nil && own.Header == nil && own.Width == r.first.Width && r.first.Constants == nil:
		own.Order = r.first.Order // only the first part has the header
	case len(own.Order) != len(r.first.Order):
		return fault.At(file.Name(), 0, "the rows have %d fields where those of the first file have %d; give each row the same columns", len(own.Order), len(r.first.Order))
	}
	return nil
}

func (r *reader) readRows(file *openFile) error {
	r.row.stream, r.row.decimal = file.Stream, file.layout.Decimal
	if file.records == nil {
		return r.readText(file.Stream, &file.layout)
	}
	// The rows hold only the columns that are used.
	var stored []int
	layout := file.layout
	layout.Order = slices.Clone(layout.Order)
	for i, column := range layout.Order {
		if column >= 0 {
			layout.Order[i], stored = len(stored), append(stored, column)
		}
	}
	return file.records.Each(stored, func(record columnar.Row) error {
		if r.row.Line = record.Number; record.Problem != nil {
			return file.Locate(record.Problem, record.Number)
		}
		return r.emit(record.Fields, &layout)
	})
}

func (r *reader) readText(stream *files.Stream, layout *layout) error {
	splitter := lines.Splitter{Syntax: layout.Syntax}
	fewest := layout.Width
	if layout.Header != nil { // the columns after the last that is used may be empty
		fewest = slices.Max(layout.Order) + 1
	}
	return stream.Blocks(&layout.Syntax, files.MaxRow).Each(func(text []byte, line int64) error {
		text = bytes.TrimPrefix(text, []byte(lines.ByteOrderMark))
		if line <= layout.Top || layout.Header != nil && bytes.Equal(text, layout.Header) || len(bytes.Trim(text, " \t\x1a")) == 0 {
			return nil
		}
		text, _ = lines.UTF8(nil, text)
		fields, err := splitter.Split(text)
		if len(fields) > layout.Width {
			fields = layout.DropRemark(fields)
		}
		switch r.row.Line = line; {
		case lines.HasMark(text) && !layout.IsRow(fields) || err == nil && len(fields) == 0:
			return nil
		case err != nil:
			return stream.Locate(err, line)
		case len(fields) >= fewest && len(fields) <= layout.Width:
		case layout.Header != nil:
			return r.row.Fault("found %d fields under a header of %d; mend the line", len(fields), layout.Width)
		default:
			return r.row.Fault("found %d fields where the first row has %d; give each row the same columns", len(fields), layout.Width)
		}
		for i := 0; i < len(fields) && layout.Separator == ','; i++ {
			fields[i] = unguard(fields[i])
		}
		return r.emit(fields, layout)
	})
}

// emit visits a row, with its fields in the layout's order.
func (r *reader) emit(fields [][]byte, layout *layout) error {
	r.row.Fields = r.row.Fields[:0]
	for _, column := range layout.Order {
		if column < 0 {
			r.row.Fields = append(r.row.Fields, []byte(layout.Constants[^column]))
		} else {
			r.row.Fields = append(r.row.Fields, fields[column])
		}
	}
	err := r.visit(r.row)
	r.row.Index++
	return err
}
