package sniff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// Overrides are what the user's flags say about a table. See graphio.Options.
type Overrides struct {
	Format                              string
	Columns                             []string
	Weighted, Unweighted                bool
	Separator, Header, Decimal, Missing string
	// Several means that there are other files, so this one may be a header alone.
	Several bool
	// TwoSided means that the two ends have ids of their own.
	TwoSided bool
}

// A Table is the head of a file in any format, cut into fields.
type Table struct {
	// Names is nil if there is no header.
	Names []string
	Width int
	Rows  []Row
	// Nested marks the columns that lie within others, and Unreadable those that
	// hold neither text nor numbers. Either may be nil.
	Nested, Unreadable []bool
	// Unordered means that the order of the columns is chance, as in JSON objects.
	Unordered bool
	// Constants are further columns, after the file's own.
	Constants []files.Constant
}

// name is that of a column or a constant, or "".
func (t Table) name(column int) string {
	switch {
	case column >= t.Width:
		return t.Constants[column-t.Width].Name
	case column < len(t.Names):
		return t.Names[column]
	}
	return ""
}

// names lists the names of the first count columns and constants.
func (t Table) names(count int) []string {
	names := make([]string, count)
	for column := range names {
		names[column] = t.name(column)
	}
	return names
}

func (t Table) allNames() []string { return t.names(t.Width + len(t.Constants)) }

func (t Table) values(column int) values {
	if column >= t.Width {
		return slices.Repeat(values{t.Constants[column-t.Width].Value}, len(t.Rows))
	}
	return columnOf(t.Rows, column)
}

func isMarked(marks []bool, column int) bool { return column < len(marks) && marks[column] }

// where lists the file's own columns for which something holds.
func (t Table) where(holds func(column int) bool) (columns []int) {
	for column := range t.Width {
		if holds(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// find resolves a position from 1, or a name in any case.
func (t Table) find(wanted string) (int, error) {
	if position, err := strconv.Atoi(wanted); err == nil {
		if position < 1 || position > t.Width {
			return 0, fmt.Errorf("--columns asks for column %d, but the columns are 1 to %d; check the flag and the separator", position, t.Width)
		}
		return position - 1, nil
	}
	if column := indexOfName(t.allNames(), wanted); column >= 0 {
		return column, nil
	}
	if t.Names == nil {
		return 0, fmt.Errorf("found no header with the column %s; check the name, or give --columns by position from 1", fault.Quote(wanted))
	}
	return 0, fmt.Errorf("there is no column %s among %s; name one of them in --columns", spelling.Quote(wanted, t.allNames()...), fault.Quote(strings.Join(t.allNames(), ", ")))
}

func indexOfName(names []string, wanted string) int {
	if column := slices.Index(names, wanted); column >= 0 {
		return column
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), wanted) })
}

// list names some columns for a message.
func (t Table) list(columns ...int) string {
	const longest = 6
	var names []string
	for _, column := range columns[:min(len(columns), longest)] {
		if name := strings.TrimSpace(t.name(column)); name != "" {
			names = append(names, fault.Quote(name))
		} else {
			names = append(names, strconv.Itoa(column+1))
		}
	}
	if len(columns) > longest {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

// flag is the --columns that picks two ends.
func (t Table) flag(from, to int) string {
	spell := func(column int) string {
		if column >= t.Width {
			return t.name(column)
		}
		return strconv.Itoa(column + 1)
	}
	return "--columns " + spell(from) + "," + spell(to)
}

// A choice is the columns of a table that hold its edges.
type choice struct {
	Table
	// used are the places, from 0, of the ends and perhaps of the weight.
	used []int
	// byPosition means that neither the user nor the names picked the ends.
	byPosition bool
}

// chooseColumns picks the ends and the weight.
func chooseColumns(table Table, overrides Overrides) (c choice, err error) {
	c.Table = table
	for _, wanted := range overrides.Columns {
		column, err := c.find(wanted)
		if err != nil {
			return c, err
		}
		if slices.Contains(c.used, column) {
			return c, fmt.Errorf("--columns names column %d twice; name different ones", column+1)
		}
		c.used = append(c.used, column)
	}
	if c.used == nil {
		if c.used = c.namedEnds(); c.used == nil {
			c.byPosition = true
			if c.used, err = c.endsByPosition(); err != nil {
				return c, err
			}
		}
	}
	c.used[0], c.used[1] = c.idWithin(c.used[0]), c.idWithin(c.used[1])
	if len(c.used) == 3 || overrides.Unweighted || overrides.Columns != nil && !overrides.Weighted {
		return c, nil
	}
	return c, c.chooseWeight(overrides.Weighted)
}

func (c *choice) chooseWeight(wanted bool) error {
	for column, name := range c.allNames() {
		if isWeightName(name) || slices.Contains([]string{"properties.weight", "data.weight", "attributes.weight"}, name) {
			if !slices.Contains(c.used, column) && (column < c.Width || !c.Constants[column-c.Width].Incidental) {
				c.used = append(c.used, column)
				return nil
			}
		}
	}
	if !wanted {
		return nil
	}
	last := slices.Max(append(c.where(func(column int) bool { return slices.Contains(c.used, column) && !isMarked(c.Nested, column) }), -1))
	after := slices.DeleteFunc(c.unused(), func(column int) bool { return column < last })
	if len(after) == 0 {
		return errors.New("--weighted is given, but no column follows the ends; drop the flag, or name the weight with --columns")
	}
	c.used = append(c.used, after[0])
	return nil
}

// namedEnds finds a usual pair of names that does not hold times. The file's own columns go first.
func (t Table) namedEnds() []int {
	for _, names := range [][]string{t.names(t.Width), t.allNames()} {
		for i, find := range endFinders {
			if from, to, found := find(names); found && !t.isPeriod(from, to) && (i == 0 || !t.describesEdges(from, to)) {
				return []int{from, to}
			}
		}
	}
	return nil
}

// describesEdges recognises a pair of names, such as "feature1" and "feature2",
// that holds fractions or that follows two columns that look like the ends.
func (t Table) describesEdges(from, to int) bool {
	if t.Width < 4 || max(from, to) >= t.Width || endsIn(t.name(from), vertexWords) || isIDName(t.name(from)) {
		return false
	}
	first, second := t.values(0), t.values(1)
	meet := len(first.shared(second)) > 0 && !countsUp(first) && !describesEdge(t.name(0)) && !describesEdge(t.name(1)) && !first.most(isDate)
	return t.values(from).most(isFraction) || min(from, to) > 1 && (meet || isIDName(t.name(0)) && !isIndexName(t.name(0)) && isIDName(t.name(1)) && !slices.ContainsFunc(Words(t.name(from)), isEndWord))
}

// isPeriod recognises "from" and "to", or the like, as two times beside other columns.
func (t Table) isPeriod(from, to int) bool {
	if t.Width < 4 || max(from, to) >= t.Width {
		return false
	}
	starts := t.values(from)
	if starts.most(isDate) || isMarked(t.Unreadable, from) && t.idWithin(from) == from {
		return true
	}
	couldBeTimes := slices.Contains([]string{"from", "start", "first", "departure", "dep", "pickup", "von", "out"}, plainName(t.name(from)))
	inOrder := all(t.Rows, func(row Row) bool { return row.Field(to) == "" || number(row.Field(from)) <= number(row.Field(to)) })
	return couldBeTimes && inOrder && (starts.all(isTimeNumber) || starts.all(isYear))
}

// idWithin is the column "src.id" for the record "src", and otherwise the column itself.
func (t Table) idWithin(column int) int {
	if isMarked(t.Unreadable, column) {
		if inner := indexOfName(t.Names, t.name(column)+".id"); inner >= 0 {
			return inner
		}
	}
	return column
}

// endsByPosition takes the first two columns whose names do not say that they hold something else.
func (t Table) endsByPosition() ([]int, error) {
	if at := slices.IndexFunc(t.Constants, couldHoldIDs); t.Width == 1 && at >= 0 {
		return []int{1 + at, 0}, nil
	}
	rest := t.where(func(column int) bool { return !isMarked(t.Nested, column) })
	if t.Width < 2 {
		return nil, errors.New("there are fewer than two columns; give one for each end of an edge")
	}
	for _, isOther := range []func(column int) bool{
		func(column int) bool { return isWeightName(t.name(column)) },
		func(column int) bool { return isMarked(t.Unreadable, t.idWithin(column)) },
		func(column int) bool { return describesEdge(t.name(column)) },
	} {
		if fewer := slices.DeleteFunc(slices.Clone(rest), isOther); len(fewer) >= 2 {
			rest = fewer
		}
	}
	for t.Names != nil && len(rest) > 2 && isIndexName(t.name(rest[0])) {
		rest = rest[1:]
	}
	if t.Unordered && len(rest) != 2 {
		return nil, fmt.Errorf("it is unclear which of %s hold the ends; name them with --columns", t.list(t.where(func(int) bool { return true })...))
	}
	if len(rest) < 2 {
		return []int{0, 1}, nil
	}
	return rest[:2:2], nil
}

// couldHoldIDs reports whether a folder's column could be an end.
func couldHoldIDs(c files.Constant) bool {
	return isEndWord(c.Name) || !c.Incidental && !describesEdge(c.Name) && !isDate(c.Value)
}

// unused lists the file's own columns that are neither used nor around one that is.
func (c choice) unused() []int {
	return c.where(func(column int) bool {
		holdsUsed := slices.ContainsFunc(c.used, func(used int) bool {
			return used == column || isMarked(c.Nested, used) && strings.HasPrefix(c.name(used), c.name(column)+".")
		})
		return !holdsUsed && (c.Unordered || !isMarked(c.Nested, column))
	})
}

// describe says which columns are used, unless that goes without saying.
func (c choice) describe() (facts []string) {
	if c.Names != nil || c.Width != 2 {
		facts = append(facts, "ends in columns "+c.list(c.used[0])+" and "+c.list(c.used[1]))
	}
	if len(c.used) == 3 {
		facts = append(facts, "weight in column "+c.list(c.used[2]))
	}
	return facts
}

// ignored gives a note on the columns that are not used, unless the user chose so.
func (c choice) ignored(overrides Overrides) []string {
	unused := slices.DeleteFunc(c.unused(), func(column int) bool { return c.Names != nil && isIndexName(c.name(column)) })
	if len(unused) == 0 || overrides.Columns != nil || overrides.Unweighted && !c.byPosition {
		return nil
	}
	note := "ignored column " + c.list(unused...)
	switch {
	case c.byPosition && (len(c.used) == 3 || overrides.Unweighted):
		note = fmt.Sprintf("took columns %s and %s for the ends, and %s; pass --columns for other ends", c.list(c.used[0]), c.list(c.used[1]), note)
	case c.byPosition:
		note = fmt.Sprintf("took columns %s and %s for the ends, and %s; pass --columns for other ends, or --weighted if it holds the weights", c.list(c.used[0]), c.list(c.used[1]), note)
	case len(c.used) == 2:
		note += "; pass --weighted or --columns if it holds the weights"
	}
	return []string{note}
}
