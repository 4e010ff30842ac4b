package sniff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
)

// Wishes are what the user's flags say about a table. See graphio.Options.
type Wishes struct {
	Format                     string
	Columns                    []string
	Weighted, Unweighted       bool
	Separator, Header, Decimal string
	// Several means that there are other files, so this one may be a header alone.
	Several bool
}

// Columns are the columns of a table, and those that hold its edges.
type Columns struct {
	// Names is nil if there is no header.
	Names []string
	Width int
	// Used are the places, from 0, of the ends and perhaps of the weight.
	Used []int
}

// ChooseColumns picks the ends and the weight among width columns.
func ChooseColumns(names []string, width int, wishes Wishes) (Columns, error) {
	c := Columns{Names: names, Width: width}
	for _, wanted := range wishes.Columns {
		column, err := c.find(wanted)
		if err != nil {
			return c, err
		}
		if slices.Contains(c.Used, column) {
			return c, fmt.Errorf("--columns names column %d twice; name different ones", column+1)
		}
		c.Used = append(c.Used, column)
	}
	if c.Used == nil {
		c.Used = usualEnds(names)
	}
	if len(c.Used) == 3 || wishes.Unweighted || wishes.Columns != nil && !wishes.Weighted {
		return c, nil
	}
	unused := c.unused()
	at := slices.IndexFunc(unused, func(column int) bool { return column < len(names) && isWeightName(names[column]) })
	if at < 0 && wishes.Weighted {
		if at = slices.IndexFunc(unused, func(column int) bool { return column > max(c.Used[0], c.Used[1]) }); at < 0 {
			return c, errors.New("--weighted is given, but no column follows the ends; drop the flag, or name the weight with --columns")
		}
	}
	if at >= 0 {
		c.Used = append(c.Used, unused[at])
	}
	return c, nil
}

func usualEnds(names []string) []int {
	if from, to, found := findEnds(names, slices.Concat(sureEnds, likelyEnds)); found {
		return []int{from, to}
	}
	if from, to, found := findTwins(names); found {
		return []int{from, to}
	}
	var rest []int
	for column, name := range names {
		if !isWeightName(name) {
			rest = append(rest, column)
		}
	}
	for len(rest) > 2 && isIndexName(names[rest[0]]) {
		rest = rest[1:]
	}
	if len(rest) < 2 {
		return []int{0, 1}
	}
	return rest[:2:2]
}

// find resolves a position from 1, or a name in any case.
func (c Columns) find(wanted string) (int, error) {
	if position, err := strconv.Atoi(wanted); err == nil {
		if position < 1 || position > c.Width {
			return 0, fmt.Errorf("--columns asks for column %d, but the columns are 1 to %d; check the flag and the separator", position, c.Width)
		}
		return position - 1, nil
	}
	if column := indexOfName(c.Names, wanted); column >= 0 {
		return column, nil
	}
	if c.Names == nil {
		return 0, fmt.Errorf("found no header with the column %s; check the name, or give --columns by position from 1", fault.Quote(wanted))
	}
	return 0, fmt.Errorf("there is no column %s among %s; name one of them in --columns", spelling.Quote(wanted, c.Names...), fault.Quote(strings.Join(c.Names, ", ")))
}

func indexOfName(names []string, wanted string) int {
	if column := slices.Index(names, wanted); column >= 0 {
		return column
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), wanted) })
}

func (c Columns) unused() []int {
	var unused []int
	for column := range c.Width {
		if !slices.Contains(c.Used, column) {
			unused = append(unused, column)
		}
	}
	return unused
}

// list names some columns for a message.
func (c Columns) list(columns []int) string {
	const longest = 6
	var names []string
	for _, column := range columns[:min(len(columns), longest)] {
		if column < len(c.Names) && c.Names[column] != "" {
			names = append(names, fault.Quote(strings.TrimSpace(c.Names[column])))
		} else {
			names = append(names, strconv.Itoa(column+1))
		}
	}
	if len(columns) > longest {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

// Describe says which columns are used, unless that goes without saying.
func (c Columns) Describe() []string {
	var facts []string
	if c.Names != nil || c.Width > 2 {
		facts = append(facts, "ends in columns "+c.list(c.Used[:1])+" and "+c.list(c.Used[1:2]))
	}
	if len(c.Used) == 3 {
		facts = append(facts, "weight in column "+c.list(c.Used[2:]))
	}
	return facts
}

// Ignored gives a note on the columns that are not used, unless the user chose so.
func (c Columns) Ignored(wishes Wishes) []string {
	unused := slices.DeleteFunc(c.unused(), func(column int) bool {
		return column < len(c.Names) && isIndexName(c.Names[column])
	})
	switch {
	case len(unused) == 0 || wishes.Columns != nil || wishes.Unweighted:
		return nil
	case len(c.Used) == 3:
		return []string{"ignored column " + c.list(unused)}
	}
	return []string{"ignored column " + c.list(unused) + "; pass --weighted or --columns if it holds the weights"}
}
