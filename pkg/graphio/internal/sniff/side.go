package sniff

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// Content is what the rows of a side file should hold. Package table explains the values.
type Content int

// The contents.
const (
	Parts Content = iota
	Groups
	Weights
	EdgeParts
	AnyParts
	Places
)

// Names of the column that holds what a side file says about each id, the better ones first.
var valueNames = strings.Fields(`part partition partid partitionid newpart block blockid shard shardid cluster clusterid community communityid
	modularityclass membership group groupid weight`)

// A SideLayout is how a file lays out rows of ids and values, such as a partition.
type SideLayout struct {
	lines.Syntax
	// Top is the number of lines above the rows, and Header the last of them, if it names the columns.
	Top    int64
	Header []byte
	// Width is the number of fields in a row.
	Width int
	// Order lists the columns to read, ids first. It is empty if there are no
	// rows. The place ^i stands for Constants[i], which comes from a folder's name.
	Order     []int
	Constants []string
	// TextValues means that the rows do not end in numbers.
	TextValues bool
	// Decimal is the decimal mark of numbers, or 0 if none was seen.
	Decimal byte
	// Notes say what was guessed.
	Notes []string `json:"-"`
}

// SideText finds the layout of a side file in text.
func SideText(head Head, content Content) (SideLayout, error) {
	l := SideLayout{Syntax: tableSyntax(head.Text)}
	sample := Sample(head.Text, l.Syntax)
	rows := slices.DeleteFunc(Unmarked(sample), func(row Row) bool {
		_, declares := declaredSeparator(row.Text)
		if declares {
			l.Top = row.LastLine
		}
		return declares
	})
	if len(rows) == 0 && l.Top == 0 {
		rows = sample
	}
	if len(rows) == 0 {
		return l, nil
	}
	l.Width, _ = UsualWidth(rows[len(rows)/2:])
	l.TextValues = !most(rows[1:], endsInNumber) && !endsInNumber(rows[0])
	table := Table{Rows: rows, Width: max(len(rows[0].Fields), 1), Constants: head.Constants}
	if at, isHeader := l.findHeader(rows, content); isHeader {
		table.Names, table.Rows = rows[at].Fields, rows[at+1:]
		if len(table.Names) == l.Width-1 && countsRows(table.Rows) || len(table.Names) == 1 && l.Width == 2 { // R gives its row names no header
			table.Names = append([]string{""}, table.Names...)
		}
		l.Top, l.Header, table.Width = rows[at].LastLine, bytes.Clone(rows[at].Text), len(table.Names)
	} else if at > 0 {
		l.Notes = append(l.Notes, fmt.Sprintf("took line %d, %s, for a title", rows[0].Line, fault.Quote(rows[0].Text)))
		l.Top, table.Rows, table.Width = rows[at-1].LastLine, rows[at:], l.Width
	}
	return l, l.choose(table, content)
}

// SideRecords finds the layout of a side file with a schema.
func SideRecords(table Table, content Content) (SideLayout, error) {
	l := SideLayout{Decimal: '.'}
	return l, l.choose(table, content)
}

// findHeader finds the header or, if there is none, the first row below any titles.
func (l *SideLayout) findHeader(rows []Row, content Content) (at int, isHeader bool) {
	for i, row := range rows[:min(len(rows), maxTitles)] {
		below, fits := rows[i+1:], len(row.Fields) == l.Width
		switch {
		case namesValue(row.Fields):
			return i, true
		case (fits || len(row.Fields) == l.Width-1 && bytes.HasPrefix(row.Text, []byte(`"`))) && l.looksLikeHeader(row.Fields, below, content):
			l.Notes = append(l.Notes, fmt.Sprintf("took line %d, %s, for a header", row.Line, fault.Quote(row.Text)))
			return i, true
		case fits:
			if i > 0 && (l.TextValues || slices.ContainsFunc(rows[:i], endsInNumber) && !isCount(rows[0], len(rows)-1)) {
				return 0, false // a title cannot be told from a bad line
			}
			return i, false
		case i == 0 && endsInNumber(row) && len(row.Fields) == 2 && !slices.ContainsFunc(below[:min(len(below), maxTitles)], func(row Row) bool { return namesValue(row.Fields) }):
			return 0, false
		}
	}
	return 0, false
}

// isCount recognises the number of rows, with which Scotch starts a mapping.
func isCount(row Row, rows int) bool {
	return len(row.Fields) == 1 && (number(row.Field(0)) == float64(rows) || rows >= sampleRows-1 && number(row.Field(0)) > float64(rows))
}

// looksLikeHeader judges a row by the names that pandas and R make up, by one
// usual name, or by words above numbers.
func (l *SideLayout) looksLikeHeader(fields []string, below []Row, content Content) bool {
	switch last := len(fields) - 1; {
	case last < 0:
		return false
	case fields[0] == "" && last > 0, last > 0 && l.Separator != '\t' && isDefaultHeader(fields, columnsOf(below, 1)):
		return true
	case countNumbers(fields) > 0:
		return false
	case columnOf(below, 0).all(isInteger) || isVertexName(fields[0]) && len(fields[0]) > 1:
		return true
	case content == Groups || l.TextValues:
		return !l.TextValues && (isIDName(fields[0]) || slices.ContainsFunc(fields, isValueName))
	default:
		return len(below) > 0 && !lines.IsMissingWord(fields[last])
	}
}

// columnsOf cuts rows down to their first fields.
func columnsOf(rows []Row, count int) (cut []Row) {
	for _, row := range rows {
		cut = append(cut, Row{Fields: row.Fields[:min(len(row.Fields), count)]})
	}
	return cut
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
		(len(fields) == 1 || slices.ContainsFunc(fields, func(name string) bool {
			return isIDName(name) && !isValueName(name) || plainName(name) == "left" || isEndWord(name)
		}))
}

// IsRow tells a row whose id starts with # or % from a comment.
func (l SideLayout) IsRow(fields [][]byte) bool {
	if len(fields) != l.Width || l.Width == 1 || l.Separator == lines.Spaces && len(fields[0]) == 1 {
		return false
	}
	return l.TextValues && !lines.IsRemark(fields[0]) || IsNumber(string(fields[len(fields)-1]))
}

// choose settles the columns of a side file in any format.
func (l *SideLayout) choose(table Table, content Content) error {
	l.Width = table.Width
	columns, err := sideColumns(table, content)
	for _, column := range columns {
		if column >= table.Width {
			l.Order, l.Constants = append(l.Order, ^len(l.Constants)), append(l.Constants, table.Constants[column-table.Width].Value)
		} else {
			l.Order = append(l.Order, column)
		}
	}
	if err != nil {
		return err
	}
	ignored := table.where(func(column int) bool {
		return !slices.Contains(columns, column) && !isMarked(table.Nested, column) && !isPandasIndex(table.name(column))
	})
	if len(ignored) > 0 {
		l.Notes = append(l.Notes, fmt.Sprintf("read the columns %s, and ignored %s", table.list(columns...), table.list(ignored...)))
	}
	last := table.values(columns[len(columns)-1])
	if at := slices.IndexFunc(last, lines.IsMissingWord); at >= 0 && content == Groups {
		l.Notes = append(l.Notes, fmt.Sprintf("took %s for the name of a group; remove those rows if it stands for a missing value", fault.Quote(last[at])))
	}
	for _, column := range columns[min(1, len(columns)-1):min(len(columns), maxCompared)] {
		for _, field := range table.values(column) {
			if IsNumber(field) {
				l.Decimal = cmp.Or(l.Decimal, lines.DecimalMark([]byte(field)))
			}
		}
	}
	return nil
}
