// Package sniff works out, from the head of a file, how its table is laid out:
// the separator, the titles and header, and which columns hold the edges.
package sniff

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

const (
	sampleRows = 500
	// A header is sought among this many rows that are no comments.
	maxTitles = 30
)

// A Row is a row of the sample that is not blank.
type Row struct {
	Text   []byte
	Fields []string // nil if the quotes are wrong
	// Line is where the row starts, and LastLine where it ends.
	Line, LastLine int64
	// Marked means that it starts with # or %.
	Marked     bool
	attributes []byte
}

// Sample splits the first rows of head.
func Sample(head []byte, syntax lines.Syntax) []Row {
	var sample []Row
	splitter, rows := lines.Splitter{Syntax: syntax}, files.NewRows(head, 0, &syntax)
	for unmarked := 0; unmarked < sampleRows; {
		text, ok := rows.Next()
		if !ok {
			break
		}
		text = bytes.TrimPrefix(text, []byte(lines.ByteOrderMark)) // as the parser does, for joined files
		trimmed := bytes.Trim(text, " \t\x1a")
		row := Row{Text: text, Line: rows.Line, LastLine: rows.Passed(), Marked: lines.HasMark(trimmed)}
		text, _ = lines.UTF8(nil, text)
		text, row.attributes = syntax.CutAttributes(text)
		fields, err := splitter.Split(text)
		if len(trimmed) == 0 || err == nil && len(fields) == 0 {
			continue
		}
		for _, field := range syntax.DropRemark(fields) {
			row.Fields = append(row.Fields, string(field))
		}
		if sample = append(sample, row); !row.Marked {
			unmarked++
		}
	}
	return sample
}

// Field is the field in a column without the spaces around it, or "" if there is none.
func (r Row) Field(column int) string {
	if column >= len(r.Fields) {
		return ""
	}
	return strings.TrimSpace(r.Fields[column])
}

func (r Row) isSplit() bool { return len(r.Fields) > 1 }

func (r Row) isRemark() bool { return lines.IsRemark(bytes.TrimLeft(r.Text, " \t")) }

// Unmarked returns the rows that are sure to be no comments.
func Unmarked(rows []Row) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return row.Marked })
}

// UsualWidth is the most common number of fields, and how many rows have it.
// A tie goes to the width that gets there first, but never to a single field.
func UsualWidth(rows []Row) (width, count int) {
	counts := make(map[int]int)
	for _, row := range rows {
		w := len(row.Fields)
		if counts[w]++; counts[w] > count || counts[w] == count && width < 2 {
			width, count = w, counts[w]
		}
	}
	return width, count
}

func countRows(rows []Row, holds func(Row) bool) int {
	count := 0
	for _, row := range rows {
		if holds(row) {
			count++
		}
	}
	return count
}

// most reports whether something holds for more than half of the rows.
func most(rows []Row, holds func(Row) bool) bool { return 2*countRows(rows, holds) > len(rows) }

// all reports whether there are rows, and something holds for each.
func all(rows []Row, holds func(Row) bool) bool {
	return len(rows) > 0 && countRows(rows, holds) == len(rows)
}

// IsNumber reports whether a field is a number in any spelling.
func IsNumber(field string) bool {
	_, ok := lines.Number([]byte(strings.TrimSpace(field)), 0)
	return ok
}
