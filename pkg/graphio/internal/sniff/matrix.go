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
	if overrides.Header == "yes" || overrides.Header == "" && (labels != nil || headsCells(first.Fields, len(rows)-1)) {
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

func isWord(field string) bool { return field != "" && !IsNumber(field) && !lines.IsMissingWord(field) }

// headsCells recognises a header by its words, or by the numbers that pandas gives the columns of a square.
func headsCells(fields []string, rowsBelow int) bool {
	return slices.ContainsFunc(fields[1:], isWord) || len(fields) == rowsBelow && fields[0] == "0" && countsUp(fields)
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
	isCells := func(row Row) bool { return !slices.ContainsFunc(row.Fields[1:], isWord) }
	return labels != nil && (len(labels) == len(rows)-1 || len(labels) > 4*maxCompared) && all(rows[1:], isCells) &&
		(rows[0].Fields[0] == "" || countNumbers(rows[0].Fields) < len(rows[0].Fields))
}

// A cellCount sums up the cells of a table of numbers.
type cellCount struct {
	cells, zeros, ones      int
	mirrored, emptyDiagonal bool
}

// countCells looks at side columns from first on. It reports false if any holds text.
func countCells(rows []Row, first, side int) (c cellCount, numeric bool) {
	c.mirrored, c.emptyDiagonal = len(rows) <= side, len(rows) <= side
	for i, row := range rows {
		for j := range side {
			cell := row.Field(first + j)
			if cell != "" && !IsNumber(cell) {
				return c, false
			}
			value := number(cell)
			if c.cells++; value == 0 {
				c.zeros++
			} else if value == 1 {
				c.ones++
			}
			c.mirrored = c.mirrored && (j >= len(rows) || value == number(rows[j].Field(first+i)))
			c.emptyDiagonal = c.emptyDiagonal && (i != j || value == 0)
		}
	}
	return c, true
}

// isMatrix judges the columns from first on. No table of edges has only noughts
// and ones, or is mostly zeros, or is a square that mirrors itself.
func isMatrix(rows []Row, first, width int) bool {
	side := width - first
	if side < 3 || len(rows) < 3 && side < 4*maxCompared || len(rows) == 0 {
		return false
	}
	c, numeric := countCells(rows, first, side)
	square := len(rows) == side
	showsCorner := square || len(rows) > 3 && side > maxCompared // of a matrix that outgrows the head
	switch {
	case !numeric:
		return false
	case c.zeros+c.ones == c.cells, square && side > 8, showsCorner && (c.emptyDiagonal || c.mirrored && side+c.zeros > 3):
		return true
	}
	return side > 3 && 2*c.zeros > c.cells && (square || first == 1 || repeatsPairs(rows))
}

// repeatsPairs reports whether the first two fields come again and again, as the ends of edges would not.
func repeatsPairs(rows []Row) bool {
	var pairs values
	for _, row := range rows {
		pairs = append(pairs, row.Field(0)+" "+row.Field(1))
	}
	return 2*len(pairs.distinct()) <= len(rows)+1
}
