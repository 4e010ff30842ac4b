package sniff

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// doubt refuses, or notes, what suggests that the table is not what it was taken for.
func (l *Layout) doubt(columns Columns, body []Row, wishes Wishes) error {
	if _, _, named := findEnds(columns.Names, slices.Concat(sureEnds, likelyEnds)); !named && wishes.Columns == nil {
		if err := otherEnds(columns, body); err != nil {
			return err
		}
	}
	if most(body, func(row Row) bool {
		return isFloatBesideInteger(row.Field(columns.Used[0]), row.Field(columns.Used[1]))
	}) {
		l.Notes = append(l.Notes, "one end is written as 7 and the other as 7.0, and those are different ids")
	}
	if l.Dialect.Separator != lines.Spaces && columns.Names == nil && wishes.Header == "" && couldBeHeader(body) {
		l.Notes = append(l.Notes, fmt.Sprintf("took line %d, %s, for an edge; pass --header yes if it names the columns", body[0].Line, fault.Quote(body[0].Text)))
	}
	return nil
}

// otherEnds refuses ends that were chosen by position alone when another pair of
// columns is likelier, as in "a -> b" or "17 a cites b".
func otherEnds(columns Columns, body []Row) error {
	if columns.Width < 3 {
		return nil
	}
	from, to := columns.Used[0], columns.Used[1]
	if columns.Names == nil && len(body) > 2 && countsRows(body) && all(body, func(row Row) bool { return len(row.Fields) > 2 && countNumbers(row.Fields[1:3]) == 0 }) {
		return errors.New("column 1 seems to number the rows; pass --columns 2,3 if so, or else --columns 1,2")
	}
	if len(shared(body, from, to)) > 0 {
		return nil
	}
	unused := columns.unused()
	for _, pair := range [][2]int{{from, to}, {to, from}} {
		end, other := pair[0], pair[1]
		// Numbers meet by chance, in weights and counts, unless the other end is a mere sign.
		isSign := all(body, func(row Row) bool { return plainName(row.Field(other)) == "" })
		for _, column := range unused[:min(len(unused), 16)] {
			if ids := shared(body, end, column); len(ids) > countNumbers(ids) || isSign && column == other+1 {
				return fmt.Errorf("the ends could be columns %d and %d, or %d and %d; name them with --columns, as in --columns %[3]d,%[4]d", from+1, to+1, end+1, column+1)
			}
		}
	}
	return nil
}

// shared lists the fields of column b that column a has too.
func shared(body []Row, a, b int) []string {
	inA := make(map[string]bool)
	for _, row := range body {
		inA[row.Field(a)] = true
	}
	var both []string
	for _, row := range body {
		if field := row.Field(b); field != "" && inA[field] {
			both = append(both, field)
		}
	}
	return both
}

func isFloatBesideInteger(a, b string) bool {
	isFloat := func(id string) bool { return strings.HasSuffix(id, ".0") && lines.IsInteger(id[:len(id)-2]) }
	return isFloat(a) && lines.IsInteger(b) || lines.IsInteger(a) && isFloat(b)
}

// couldBeHeader recognises a first row of words that no other row has.
func couldBeHeader(body []Row) bool {
	return len(body) > 1 && body[0].isSplit() && countNumbers(body[0].Fields) == 0 &&
		!slices.ContainsFunc(body[1:], func(row Row) bool { return sharesID(body[0].Fields, row) })
}
