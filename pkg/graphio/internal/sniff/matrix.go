package sniff

import (
	"errors"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A MatrixLayout is how text lays out a matrix.
type MatrixLayout struct {
	lines.Syntax
	// Top is the number of lines above the cells.
	Top     int64
	Columns int
	// Labels name the columns, or are nil. RowLabels means that each row starts with its own.
	Labels    []string
	RowLabels bool
	Decimal   byte
}

// Matrix finds the layout of a matrix.
func Matrix(head []byte, overrides Overrides) (m MatrixLayout, err error) {
	var l Layout
	sample, err := l.split(head, overrides)
	if rows := slices.DeleteFunc(sample, Row.isRemark); err == nil && len(rows) > 0 && len(rows[0].Fields) > 0 {
		return matrixOf(rows, l.Dialect.Syntax, overrides), nil
	} else if err == nil {
		err = errors.New("there is no row of a matrix; name another format with --format")
	}
	return m, err
}

func matrixOf(rows []Row, syntax lines.Syntax, overrides Overrides) MatrixLayout {
	m := MatrixLayout{Syntax: syntax, Decimal: map[string]byte{"point": '.', "comma": ','}[overrides.Decimal]}
	first, body := rows[0], rows
	labels := labelsRows(first.Fields, rows[1:])
	isWord := func(field string) bool { return field != "" && !IsNumber(field) && !lines.IsMissingWord(field) }
	if overrides.Header == "yes" || overrides.Header == "" && (labels != nil || slices.ContainsFunc(first.Fields[1:], isWord) || len(first.Fields) == len(rows)-1 && first.Fields[0] == "0" && countsUp(first.Fields)) {
		m.Top, m.Labels, body = first.LastLine, first.Fields, rows[1:]
	}
	for _, row := range body {
		m.Columns = max(m.Columns, len(row.Fields))
	}
	m.RowLabels = m.Labels != nil && (labels != nil || m.Labels[0] == "" || m.Columns > len(m.Labels)) || columnOf(body, 0).most(isWord)
	switch {
	case m.Labels != nil && labels != nil:
		m.Labels = labels
	case m.Labels != nil && m.RowLabels && m.Columns <= len(m.Labels):
		m.Labels = m.Labels[1:]
	case m.RowLabels:
		m.Columns--
	}
	if m.Labels != nil {
		m.Columns = len(m.Labels)
	}
	return m
}

// labelsRows gives the header's labels if the rows start with the same ones, in order. The corner may be left out.
func labelsRows(header []string, rows []Row) []string {
	for _, labels := range [][]string{header[min(1, len(header)):], header} {
		matches := len(rows) > 1 && len(rows) <= len(labels) && (countNumbers(header) < len(header) || len(rows[0].Fields) > len(header))
		for i := 0; matches && i < len(rows); i++ {
			matches = len(rows[i].Fields) > 0 && rows[i].Fields[0] == labels[i] && len(rows[i].Fields) <= len(labels)+1
		}
		if matches && len(values(labels).distinct()) == len(labels) {
			return labels
		}
	}
	return nil
}

// IsLabelledMatrix recognises a matrix of numbers whose rows and columns have the same labels.
func IsLabelledMatrix(head []byte, overrides Overrides) bool {
	var l Layout
	sample, _ := l.split(head, overrides)
	rows := Unmarked(sample)
	if len(rows) < 4 || overrides.Header == "no" {
		return false
	}
	labels := labelsRows(rows[0].Fields, rows[1:])
	isCells := func(row Row) bool {
		return !slices.ContainsFunc(row.Fields[1:], func(cell string) bool { return cell != "" && !IsNumber(cell) && !lines.IsMissingWord(cell) })
	}
	return labels != nil && (len(labels) == len(rows)-1 || len(labels) > 4*maxCompared) && all(rows[1:], isCells) &&
		(rows[0].Fields[0] == "" || countNumbers(rows[0].Fields) < len(rows[0].Fields))
}

// isMatrix judges the columns from first on. No table of edges has only noughts
// and ones, or is mostly zeros, or is a square that mirrors itself.
func isMatrix(rows []Row, first, width int) bool {
	side := width - first
	if side < 3 || len(rows) < 3 && side < 4*maxCompared || len(rows) == 0 {
		return false
	}
	var cells, zeros, ones int
	square := len(rows) == side
	showsCorner := square || len(rows) > 3 && len(rows) < side && side > maxCompared // of a matrix that outgrows the head
	mirrored, emptyDiagonal := showsCorner, showsCorner
	for i, row := range rows {
		for j := range side {
			cell := row.Field(first + j)
			if cell != "" && !IsNumber(cell) {
				return false
			}
			value := number(cell)
			if cells++; value == 0 {
				zeros++
			} else if value == 1 {
				ones++
			}
			mirrored = mirrored && (j >= len(rows) || value == number(rows[j].Field(first+i)))
			emptyDiagonal = emptyDiagonal && (i != j || value == 0)
		}
	}
	// The first two cells of a row would be its ends, and edges do not come again and again.
	var pairs values
	for _, row := range rows {
		pairs = append(pairs, row.Field(0)+" "+row.Field(1))
	}
	repeats := first == 1 || 2*len(pairs.distinct()) <= len(rows)+1
	return zeros+ones == cells || emptyDiagonal || mirrored && (side > 3 || zeros > 0) || side > 3 && 2*zeros > cells && (square || repeats) || square && side > 8
}
