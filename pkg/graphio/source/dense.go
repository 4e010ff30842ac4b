package source

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A denseReader reads a matrix as text: a row on each line, perhaps with labels above and in front.
type denseReader struct {
	numbered
	layout sniff.MatrixLayout
	matrix cellMatrix
}

func readDense(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	layout, err := sniff.Matrix(stream.HeadLines(), s.overrides())
	if err != nil {
		return stream.Locate(err, 0)
	}
	d := &denseReader{numbered: numbered{Source: s, stream: stream, emit: emit}, layout: layout}
	d.matrix.columns, d.matrix.each = int64(layout.Columns), d.eachCell
	if layout.Labels == nil && !layout.RowLabels {
		s.note("the matrix has no labels, so its vertices are numbered from 1")
	}
	if err := d.labelColumns(); err != nil {
		return stream.Locate(err, layout.Top)
	}
	return d.readCells(&d.matrix)
}

func (d *denseReader) labelColumns() error {
	labels := d.layout.Labels
	d.labels = map[int64]string{}
	columns := d.labels
	if d.twoSided {
		columns = map[int64]string{}
		d.matrix.rightLabels = columns
	}
	for i, label := range labels {
		if err := lines.CheckID([]byte(label)); err != nil {
			return err
		}
		columns[int64(i+1)] = label
	}
	if len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
		return errors.New("two columns of the matrix have one label; make them differ")
	}
	return nil
}

func (d *denseReader) eachCell(visit cellVisitor) error {
	if err := d.stream.Rewind(); err != nil {
		return err
	}
	d.matrix.rows = 0
	splitter := lines.Splitter{Syntax: d.layout.Syntax}
	return d.stream.Blocks(&d.layout.Syntax, files.MaxRow).Each(func(text []byte, line int64) error {
		if line <= d.layout.Top || isBlank(text) || lines.IsRemark(text) {
			return nil
		}
		cells, err := splitter.Split(d.utf8(text))
		if err == nil && len(cells) == 0 && d.layout.RowLabels {
			return nil
		}
		if d.matrix.rows++; err == nil {
			cells, err = d.checkRow(cells)
		}
		if err != nil {
			return d.stream.Locate(err, line)
		}
		for column, cell := range cells {
			cell = bytes.TrimSpace(cell)
			value, ok := lines.Number(cell, d.layout.Decimal)
			if !ok && len(cell) > 0 && !lines.IsMissingWord(cell) {
				return fault.At(d.stream.Name(), line, "found %s in the matrix; give a number, or nothing for no edge", fault.Quote(cell))
			}
			if value != 0 {
				if err := visit(d.matrix.rows-1, int64(column), value); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// checkRow takes the label off a row. Only between separators can cells be left empty.
func (d *denseReader) checkRow(cells [][]byte) ([][]byte, error) {
	if d.layout.RowLabels {
		label := string(cells[0])
		if known, found := d.labels[d.matrix.rows]; found && known != label {
			return nil, fmt.Errorf("the row %s stands where the columns have %s; put both in one order or, if they are different vertices, use partition-edges", fault.Quote(label), fault.Quote(known))
		}
		if err := lines.CheckID(cells[0]); err != nil {
			return nil, err
		}
		d.labels[d.matrix.rows], cells = label, cells[1:]
	}
	if len(cells) > d.layout.Columns || len(cells) < d.layout.Columns && d.layout.Separator == lines.Spaces {
		return nil, fmt.Errorf("found %d cells where the matrix has %d columns; mend the line", len(cells), d.layout.Columns)
	}
	return cells, nil
}

// readTransposed reads a line of sources, a line of targets and perhaps one of weights.
func readTransposed(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	var rows [][]byte
	err := stream.Blocks(nil, files.MaxList).Each(func(text []byte, line int64) error {
		if isBlankOrComment(text) {
			return nil
		}
		if rows = append(rows, bytes.Clone(s.utf8(text))); len(rows) > 3 {
			return stream.Locate(errors.New("a transposed list has a line of sources, one of targets and perhaps one of weights, and this is a fourth; name another format with --format"), line)
		}
		return nil
	})
	if err != nil || len(rows) < 2 {
		return cmp.Or(err, stream.Locate(errors.New("a transposed list needs a line of sources and a line of targets; name another format with --format"), 0))
	}
	s.weighted = len(rows) == 3 && !s.options.Unweighted
	dialect := lines.Dialect{Columns: []int{0, 1}, Missing: lines.Missing(s.options.Missing), Decimal: '.'}
	if s.weighted {
		dialect.Columns = []int{0, 1, 2}
	}
	parser, fields := lines.NewParser(dialect), make([][]byte, len(rows))
	defer s.reportOn(parser)
	for place := 1; ; place++ {
		for i := range rows {
			fields[i], rows[i] = nextItem(rows[i])
		}
		if !slices.ContainsFunc(fields, func(field []byte) bool { return len(field) > 0 }) {
			return nil
		}
		if place == 1 && sniff.AreEndNames(string(fields[0]), string(fields[1])) {
			continue
		}
		records, err := parser.ParseFields(fields)
		if err != nil {
			return fault.At(stream.Name(), 0, "edge %d: %w", place, err)
		}
		if err := emitAll(records, emit); err != nil {
			return err
		}
	}
}

// nextItem cuts a word off a line in which any separator, bracket or quote parts words.
func nextItem(text []byte) (item, rest []byte) {
	const gaps = " \t,;[]()\"'"
	text = bytes.TrimLeft(text, gaps)
	if end := bytes.IndexAny(text, gaps); end >= 0 {
		return text[:end], text[end:]
	}
	return text, nil
}
