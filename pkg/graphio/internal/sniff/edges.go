package sniff

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A Layout is how one file lays out its edges.
type Layout struct {
	Dialect lines.Dialect
	// Top is the number of lines above the edges.
	Top int64
	// ByPosition means that the header could pass for an edge, so that only its
	// line number marks it. It is then missing from the Dialect's Preamble.
	ByPosition bool
	// Header is the text of the header, or nil.
	Header []byte
	// TwoSided means that the file says that its columns number different vertices.
	TwoSided bool
	// Facts go into the summary, and Notes to the user.
	Facts, Notes []string

	konect bool
}

// KONECT's first line gives the direction and the meaning of the third column.
var konectHeader = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+(\w+)`)

// A line such as "1<TAB>2,3" would pass for an edge to the vertex "2,3".
var packedList = regexp.MustCompile(`^\d+:?[ \t]+\[?\d+(, ?\d+)+\]?$`)

// Edges finds the layout of an edge list or CSV file.
func Edges(head []byte, wishes Wishes) (Layout, error) {
	var l Layout
	sample, err := l.split(head, wishes)
	if err != nil {
		return l, err
	}
	top, err := findTop(sample, l.Dialect.Syntax, wishes)
	if err != nil {
		return l, err
	}
	l.markComments(sample, &top, wishes)
	body := slices.DeleteFunc(slices.Clone(sample[top.body:]), func(row Row) bool {
		return row.Marked && (l.Dialect.Marked != lines.MarkedEdge || row.isRemark())
	})
	l.passOver(sample[:top.body], top, body)
	columns, err := l.chooseColumns(top, body, l.applyHeaders(head, body, wishes))
	if err != nil {
		return l, err
	}
	l.findDecimal(body, wishes)
	return l, l.doubt(columns, body, wishes)
}

// Adjacency finds the layout of a file whose lines list neighbours.
func Adjacency(head []byte, wishes Wishes) (Layout, error) {
	l := Layout{Dialect: lines.Dialect{Adjacency: true}}
	sample, err := l.split(head, wishes)
	if slices.ContainsFunc(sample, hasMarkedID) {
		l.Dialect.Marked = lines.MarkedEdge
	}
	if wishes.Separator == "" && most(Unmarked(sample), func(row Row) bool { return packedList.Match(row.Text) }) {
		return l, errors.New("the second field holds a list with a separator of its own; use one separator throughout, or name it with --separator")
	}
	if rows := Unmarked(sample); len(rows) > 0 && wishes.Header == "yes" {
		l.Top, l.ByPosition, l.Header = rows[0].LastLine, true, bytes.Clone(rows[0].Text)
	}
	return l, err
}

// split settles the syntax, and returns the first rows.
func (l *Layout) split(head []byte, wishes Wishes) ([]Row, error) {
	if wishes.Separator == "" {
		l.Dialect.Syntax = Syntax(head)
	} else if char, err := ParseSeparator(wishes.Separator); err == nil {
		l.Dialect.Syntax = refine(head, char)
	} else {
		return nil, err
	}
	l.Facts = append(l.Facts, SeparatorName(l.Dialect.Separator)+"-separated")
	return Sample(head, l.Dialect.Syntax), nil
}

// hasMarkedID recognises a row that proves ids to start with # or %.
func hasMarkedID(row Row) bool {
	return !row.isRemark() && len(row.Field(1)) > 1 && lines.HasMark(row.Field(1))
}

// markComments decides what a line such as "#a b" is. Where it is an edge, those
// just above the first plain row belong to the body.
func (l *Layout) markComments(sample []Row, top *top, wishes Wishes) {
	d := &l.Dialect
	switch {
	case wishes.Format == "edgelist" || most(Unmarked(sample[top.body:]), hasIntegerEnds):
		return
	case wishes.Format == "csv" || top.header || slices.ContainsFunc(sample, hasMarkedID) || d.Separator > '\t':
		d.Marked = lines.MarkedEdge
	default:
		d.Marked = lines.MarkedRefused
		return
	}
	for top.names == nil && top.body > 0 {
		above := sample[top.body-1]
		if !above.Marked || above.isRemark() || len(above.Fields) != len(sample[top.body].Fields) {
			break
		}
		top.body--
	}
}

// passOver records the rows above the edges.
func (l *Layout) passOver(above []Row, top top, body []Row) {
	for i, row := range above {
		l.Top = row.LastLine
		_, declares := declaredSeparator(row.Text)
		switch isHeader := top.header && i == len(above)-1; {
		case row.isRemark() || row.Marked && l.Dialect.Marked == lines.MarkedComment:
			continue
		case isHeader && top.guessed:
			l.Notes = append(l.Notes, fmt.Sprintf("took line %d, %s, for a header; pass --header no if it is an edge", row.Line, fault.Quote(row.Text)))
			if l.ByPosition = countNumbers(row.Fields) > 0 || !most(body, hasIntegerEnds); l.ByPosition {
				continue
			}
		case !isHeader && !row.Marked && !declares:
			l.Notes = append(l.Notes, fmt.Sprintf("took line %d, %s, for a title", row.Line, fault.Quote(row.Text)))
		}
		l.Dialect.Preamble = append(l.Dialect.Preamble, bytes.Clone(row.Text))
	}
	if top.header {
		l.Header = bytes.Clone(above[len(above)-1].Text)
		l.Facts = append(l.Facts, fmt.Sprintf("header on line %d", above[len(above)-1].Line))
	}
}

// applyHeaders adds to wishes what KONECT's header or networkx's dictionaries say.
func (l *Layout) applyHeaders(head []byte, body []Row, wishes Wishes) Wishes {
	if most(body, func(row Row) bool { return row.attributes != nil }) {
		l.Dialect.Attributes = true
		if !wishes.Unweighted && (wishes.Weighted || bytes.Contains(head, []byte(`'weight':`)) || bytes.Contains(head, []byte(`"weight":`))) {
			l.Dialect.AttributeWeight, wishes.Weighted, wishes.Unweighted = true, false, true
			l.Facts = append(l.Facts, "weight in networkx attributes")
		}
	}
	if header := konectHeader.FindSubmatch(head); header != nil {
		l.Facts = append(l.Facts, "KONECT header")
		l.konect, l.TwoSided = true, string(header[1]) == "bip"
		width, _ := UsualWidth(body)
		if kind := string(header[2]); kind != "unweighted" && kind != "dynamic" && width > 2 && wishes.Columns == nil {
			wishes.Weighted = !wishes.Unweighted
		}
	}
	return wishes
}

func (l *Layout) chooseColumns(top top, body []Row, wishes Wishes) (Columns, error) {
	usual, _ := UsualWidth(body)
	names := top.names
	if top.header && usual == len(names)+1 && countsRows(body) { // R gives its row names no header
		names = append([]string{""}, names...)
	}
	width := max(len(names), 2)
	if !top.header {
		width = max(usual, 2)
	}
	if !top.header && (wishes.Columns != nil || wishes.Weighted) {
		for _, row := range body {
			width = max(width, len(row.Fields))
		}
	}
	columns, err := ChooseColumns(names, width, wishes)
	if err != nil {
		return columns, err
	}
	d := &l.Dialect
	d.Columns = columns.Used
	switch {
	case top.header:
		d.Most = width
	case wishes.Columns == nil && wishes.Format != "edgelist" && !wishes.Weighted && !l.konect:
		d.Fewest, d.Most = width, width
	}
	l.Facts = append(l.Facts, columns.Describe()...)
	l.Notes = append(l.Notes, columns.Ignored(wishes)...)
	return columns, nil
}

// countsRows reports whether the first column numbers the rows.
func countsRows(body []Row) bool {
	for i, row := range body {
		if row.Field(0) != strconv.Itoa(i) && row.Field(0) != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(body) > 1
}

// findDecimal settles the decimal mark, for weights such as "1,234" that do not show it.
func (l *Layout) findDecimal(body []Row, wishes Wishes) {
	d := &l.Dialect
	if len(d.Columns) < 3 {
		return
	}
	d.Decimal = map[string]byte{"point": '.', "comma": ','}[wishes.Decimal]
	for _, row := range body {
		if weight := row.Field(d.Columns[2]); d.Decimal == 0 && IsNumber(weight) {
			d.Decimal = lines.DecimalMark([]byte(weight))
		}
	}
	// Spreadsheets separate with semicolons just where the comma marks decimals.
	if d.Decimal == 0 && d.Separator == ';' && slices.ContainsFunc(body, func(row Row) bool { return strings.Contains(row.Field(d.Columns[2]), ",") }) {
		d.Decimal = ','
	}
	if d.Decimal == ',' {
		l.Facts = append(l.Facts, "decimal commas")
	}
}
