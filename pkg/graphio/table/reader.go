package table

import (
	"bytes"
	"context"
	"errors"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A Row is one row of a table that is read. It is valid only while it is visited.
type Row struct {
	// Fields holds the ids and then the values. Every row has as many, and a
	// METIS part file has one.
	Fields [][]byte
	// Index counts the rows before this one, in all files.
	Index int64
	// File and Line place the row. In Avro and Parquet, Line counts records.
	File string
	Line int64
}

// Fault is an error in this row.
func (r Row) Fault(format string, args ...any) error {
	return fault.At(r.File, r.Line, format, args...)
}

// Natural reads a field as a whole number that is not negative. "3.0" is one,
// because pandas turns integers into that.
func (r Row) Natural(column int) (int64, error) {
	text := bytes.Trim(r.Fields[column], " \t")
	if number, ok := lines.Integer(text); ok {
		return number, nil
	}
	if number, err := lines.Weight(text, 0); err == nil && number == float64(int64(number)) && lines.DecimalMark(text) != 0 {
		return int64(number), nil
	}
	if r.Index == 0 && !sniff.IsNumber(string(text)) {
		return 0, r.Fault("found %s in column %d; give a whole number there or, if this is a header, call the first column \"vertex\"", fault.Quote(text), column+1)
	}
	return 0, r.Fault("found %s in column %d; give a whole number of 0 or more", fault.Quote(text), column+1)
}

// Read calls visit with each row of a file, a folder of part files, a glob or
// "-", in any format that Write writes and any dialect that graphs are read in.
// Headers, titles and comments are passed over.
func Read(ctx context.Context, path string, visit func(Row) error) error {
	list, err := files.List(ctx, []string{path})
	if err != nil {
		return err
	}
	r := reader{ctx: ctx, visit: visit}
	for _, file := range list {
		if err := r.read(file); err != nil {
			return err
		}
	}
	if r.row.Index == 0 {
		return fault.At(list[0].Name(), 0, "there are no rows; give a line for each vertex")
	}
	return nil
}

type reader struct {
	ctx   context.Context
	visit func(Row) error
	row   Row
	width int
}

func (r *reader) read(file files.File) error {
	stream, err := files.Open(r.ctx, file)
	if err != nil {
		return err
	}
	defer stream.Close()
	r.row.File = file.Name()
	switch {
	case columnar.IsAvro(stream):
		return r.readRecords(columnar.OpenAvro(stream))
	case columnar.IsParquet(stream):
		return r.readRecords(columnar.OpenParquet(stream))
	case stream.IsBinary():
		return stream.Locate(errors.New("this is not text, Avro or Parquet; give a table of ids and numbers"), 0)
	}
	return r.readText(stream)
}

func (r *reader) readRecords(records columnar.Table, err error) error {
	if err != nil {
		return err
	}
	order := sniff.TableOrder(records.Names())
	if len(order) == 0 {
		return fault.At(r.row.File, 0, "there are no columns; give one of ids and one of numbers")
	}
	return records.Each(order, func(fields [][]byte, record int64) error {
		return r.emit(fields, nil, record)
	})
}

func (r *reader) readText(stream *files.Stream) error {
	layout := sniff.Table(stream.HeadLines())
	splitter := lines.Splitter{Syntax: layout.Syntax}
	return stream.Blocks(&layout.Syntax, files.MaxRow).Each(func(text []byte, line int64) error {
		if line <= layout.Top || layout.Header != nil && bytes.Equal(text, layout.Header) || len(bytes.Trim(text, " \t\x1a")) == 0 {
			return nil
		}
		text, _ = lines.UTF8(nil, text)
		fields, err := splitter.Split(text)
		if lines.HasMark(text) && !layout.IsRow(fields) || err == nil && len(fields) == 0 {
			return nil
		}
		if err != nil {
			return stream.Locate(err, line)
		}
		if layout.Separator == ',' {
			for i, field := range fields {
				fields[i] = unguard(field)
			}
		}
		if layout.Order != nil && len(fields) != layout.Width {
			return fault.At(stream.Name(), line, "found %d fields under a header of %d; mend the line", len(fields), layout.Width)
		}
		return r.emit(fields, layout.Order, line)
	})
}

// emit visits a row, with its fields in the given order if there is one.
func (r *reader) emit(fields [][]byte, order []int, line int64) error {
	r.row.Line, r.row.Fields = line, r.row.Fields[:0]
	for _, column := range order {
		r.row.Fields = append(r.row.Fields, fields[column])
	}
	if order == nil {
		r.row.Fields = append(r.row.Fields, fields...)
	}
	if r.row.Index == 0 {
		r.width = len(r.row.Fields)
	}
	if len(r.row.Fields) != r.width {
		return r.row.Fault("found %d fields where the first row has %d; give each row the same columns", len(r.row.Fields), r.width)
	}
	err := r.visit(r.row)
	r.row.Index++
	return err
}
