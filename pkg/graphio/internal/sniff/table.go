package sniff

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// Names of the column that holds what a table says about each id.
var valueNames = strings.Fields("part partition partid partitionid block cluster community shard group weight")

// Content is what the rows of a table should hold. Package table explains the values.
type Content int

// The contents.
const (
	Parts Content = iota
	Groups
	Weights
	EdgeParts
	AnyParts
)

// A TableLayout is how a file lays out rows of ids and values, such as a partition.
type TableLayout struct {
	lines.Syntax
	// Top is the number of lines above the rows, and Header the last of them, if it names the columns.
	Top    int64
	Header []byte
	// Width is the number of fields in a row.
	Width int
	// Order lists the columns to read, ids first. It is empty if there are no rows.
	Order []int
	// TextValues means that the rows do not end in numbers.
	TextValues bool
	// Decimal is the decimal mark of numbers, or 0 if none was seen.
	Decimal byte
}

// Table finds the layout of a table of ids and values.
func Table(head []byte) TableLayout {
	l := TableLayout{Syntax: tableSyntax(head)}
	sample := Sample(head, l.Syntax)
	rows := Unmarked(sample)
	if len(rows) == 0 {
		rows = sample
	}
	if len(rows) == 0 {
		return l
	}
	l.Width, _ = UsualWidth(rows[len(rows)/2:])
	l.TextValues = !most(rows[1:], endsInNumber) && !endsInNumber(rows[0])
	for i, row := range rows[:min(len(rows), maxTitles)] {
		if namesValue(row.Fields) || len(row.Fields) == l.Width && !l.TextValues && headsNumbers(row.Fields, rows[i+1:]) {
			l.Top, l.Header, l.Width, l.Order = row.LastLine, bytes.Clone(row.Text), len(row.Fields), TableOrder(row.Fields)
			break
		}
		if len(row.Fields) == l.Width || i == 0 && endsInNumber(row) && len(row.Fields) == 2 {
			break
		}
	}
	if l.Order == nil {
		l.Width = len(rows[0].Fields)
		for column := range max(l.Width, 1) {
			l.Order = append(l.Order, column)
		}
	}
	return l
}

// headsNumbers recognises a header above numbers by one usual name, by the
// unnamed index of pandas, or by words above integer ids.
func headsNumbers(fields []string, below []Row) bool {
	if len(fields) > 2 && fields[0] == "" {
		return true
	}
	return len(fields) > 0 && countNumbers(fields) == 0 && (isIDName(fields[0]) || slices.ContainsFunc(fields, isValueName) ||
		all(below, func(row Row) bool { return lines.IsInteger(row.Field(0)) }))
}

// tableSyntax takes tabs at their word, so that Sunder's own TSV reads back
// exactly, whatever its ids hold.
func tableSyntax(head []byte) lines.Syntax {
	tabs := lines.Syntax{Separator: '\t'}
	if all(Sample(head, tabs), Row.isSplit) {
		return tabs
	}
	return Syntax(head)
}

func endsInNumber(row Row) bool {
	return len(row.Fields) > 0 && IsNumber(row.Fields[len(row.Fields)-1])
}

func isValueName(name string) bool { return slices.Contains(valueNames, plainName(name)) }

// namesValue recognises a header such as "vertex,part".
func namesValue(fields []string) bool {
	return slices.ContainsFunc(fields, isValueName) && countNumbers(fields) == 0 &&
		(len(fields) == 1 || slices.ContainsFunc(fields, func(name string) bool { return isIDName(name) && !isValueName(name) || plainName(name) == "left" }))
}

// TableOrder lists the columns under a header: without the index of pandas,
// and with the value last if the header names just one.
func TableOrder(names []string) []int {
	var ids, values []int
	for column, name := range names {
		switch {
		case len(names) > 2 && (column == 0 && name == "" || name == "Unnamed: 0" || strings.HasPrefix(name, "__index_level_")):
		case isValueName(name):
			values = append(values, column)
		default:
			ids = append(ids, column)
		}
	}
	order := slices.Concat(ids, values)
	if len(values) != 1 || plainName(names[values[0]]) == "weight" && values[0] > 0 { // further weights may follow
		slices.Sort(order)
	}
	return order
}

// IsRow tells a row whose id starts with # or % from a comment.
func (l TableLayout) IsRow(fields [][]byte) bool {
	if len(fields) != l.Width || l.Width == 1 || l.Separator == lines.Spaces && len(fields[0]) == 1 {
		return false
	}
	return l.TextValues && !lines.IsRemark(fields[0]) || IsNumber(string(fields[len(fields)-1]))
}
