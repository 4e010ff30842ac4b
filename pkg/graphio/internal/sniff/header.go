package sniff

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A top is what stands above the edges of a table.
type top struct {
	// body is the index of the first row of edges.
	body int
	// names are those of the columns, or nil. They may come from a comment.
	names []string
	// header means that the row before body is a header, and no comment.
	header bool
	// guessed means that the header's names alone did not give it away.
	guessed bool
}

// findTop finds where the edges start.
func findTop(sample []Row, syntax lines.Syntax, overrides Overrides) (top, error) {
	plain := plainRows(sample)
	if len(plain) == 0 {
		return top{}, nil
	}
	if overrides.Header == "no" {
		return top{body: plain[0]}, nil
	}
	headerAt := func(i int, guessed bool) top {
		return top{body: i + 1, names: sample[i].Fields, header: true, guessed: guessed}
	}
	for n, i := range plain[:min(len(plain), maxTitles)] {
		if !namesEnds(sample[i].Fields, overrides) {
			continue
		}
		above, below := Unmarked(sample[:i]), Unmarked(sample[i+1:])
		if n > 0 && syntax.Separator == lines.Spaces && len(above[0].Fields) == len(sample[i].Fields) && !most(below, hasIntegerEnds) {
			continue // "from to" among words is an edge like those above it
		}
		if slices.ContainsFunc(above, func(row Row) bool { return isEdgeAmong(row, below) }) {
			return top{}, fmt.Errorf("line %d looks like a header, below the first edges; move it to the top, or pass --header no if it is an edge", sample[i].Line)
		}
		return headerAt(i, false), nil
	}
	if names := commentedHeader(sample[:plain[0]], len(sample[plain[0]].Fields), syntax, overrides); names != nil && overrides.Header == "" {
		return top{body: plain[0], names: names}, nil
	}
	first := firstFullRow(sample, plain)
	below := Unmarked(sample[first+1:])
	switch {
	case len(sample[first].Fields) == 1 && all(below, func(row Row) bool { return !row.isSplit() }) && isEndWord(sample[first].Field(0)):
		return headerAt(first, false), nil // the other end is in a folder's name
	case overrides.Header == "yes" || (len(below) > 0 || overrides.Several) && looksLikeHeader(sample[first].Fields, below):
		return headerAt(first, true), nil
	case !hasIntegerEnds(sample[first]): // among text ids, a title cannot be told from a bad line
		first = plain[0]
	}
	return top{body: first}, nil
}

// plainRows lists the rows that are neither comments nor Excel's "sep=".
func plainRows(sample []Row) []int {
	var plain []int
	for i, row := range sample {
		if _, declares := declaredSeparator(row.Text); !row.Marked && (i > 0 || !declares) {
			plain = append(plain, i)
		}
	}
	return plain
}

// namesEnds reports whether fields hold the names that the user gave, or the usual ones.
func namesEnds(fields []string, overrides Overrides) bool {
	named := slices.DeleteFunc(slices.Clone(overrides.Columns), func(column string) bool {
		_, err := strconv.Atoi(column)
		return err == nil
	})
	if len(named) > 0 && !slices.ContainsFunc(named, func(name string) bool { return indexOfName(fields, name) < 0 }) {
		return true
	}
	_, _, found := findEnds(fields, sureEnds)
	return found
}

// firstFullRow passes over the rows that could be titles: words, in another
// number of fields than the table has.
func firstFullRow(sample []Row, plain []int) int {
	width, _ := UsualWidth(Unmarked(sample))
	for _, i := range plain[:min(len(plain), maxTitles)] {
		fields := sample[i].Fields
		if len(fields) == width || len(fields) == 0 || IsNumber(fields[0]) || slices.ContainsFunc(fields, isWeightName) && len(fields) > width && width > 1 {
			return i
		}
	}
	return plain[0]
}

func hasIntegerEnds(row Row) bool {
	return lines.IsInteger(row.Field(0)) && lines.IsInteger(row.Field(1))
}

// isEdgeAmong tells an edge from a title: its ends are integers, or other rows have them too.
func isEdgeAmong(row Row, others []Row) bool {
	return hasIntegerEnds(row) || row.isSplit() && row.Field(0) != "" && row.Field(1) != "" &&
		slices.ContainsFunc(others, func(other Row) bool { return len(other.Fields) == len(row.Fields) && sharesID(row.Fields, other) })
}

// looksLikeHeader judges a first row whose names are not sure signs by how it
// differs from the rows below.
func looksLikeHeader(fields []string, below []Row) bool {
	if len(fields) < 2 {
		return false
	}
	if fields[0] == "" && len(fields) > 2 { // pandas leaves its index unnamed
		return true
	}
	if isDefaultHeader(fields, below) {
		return true
	}
	if countNumbers(fields) > 0 || slices.ContainsFunc(below, func(row Row) bool { return sharesID(fields, row) }) {
		return false
	}
	for column := range fields {
		numeric := func(row Row) bool {
			return lines.IsInteger(row.Field(column)) || column > 1 && IsNumber(row.Field(column))
		}
		if all(below, numeric) && (len(below) > 1 || column > 0) {
			return true
		}
	}
	_, _, named := NamedEnds(fields)
	named = named || isIDName(fields[0]) && isIDName(fields[1]) || slices.ContainsFunc(fields[2:], isWeightName)
	return named && !slices.ContainsFunc(below, func(row Row) bool { return resembles(fields[0], row.Field(0)) && resembles(fields[1], row.Field(1)) })
}

// The names that pandas, R, Spark, Polars and DuckDB give to columns that have none.
var defaultName = regexp.MustCompile(`^(?i)(|v|x|f|_|_c|c|col|col_|column|column_|column |field|var)(\d+)$`)

// isDefaultHeader recognises "0,1" or "V1,V2" above ids of another kind.
func isDefaultHeader(fields []string, below []Row) bool {
	var numbers values
	for _, field := range fields {
		name := defaultName.FindStringSubmatch(field)
		if name == nil {
			return false
		}
		numbers = append(numbers, name[2])
	}
	isAlike := func(row Row) bool {
		return defaultName.MatchString(row.Field(0)) && resembles(fields[0], row.Field(0)) || defaultName.MatchString(row.Field(1)) && resembles(fields[1], row.Field(1))
	}
	return countsUp(numbers) && number(numbers[0]) <= 1 && len(below) > 1 && !slices.ContainsFunc(below, isAlike) && (!IsNumber(fields[0]) || countRows(below, func(row Row) bool { return countNumbers(row.Fields[:min(len(row.Fields), 2)]) > 0 }) == 0)
}

func sharesID(fields []string, row Row) bool {
	return slices.Contains(fields[:2], row.Field(0)) || slices.Contains(fields[:2], row.Field(1))
}

// resembles reports whether a name could be an id like the other: "user1" and "user7", or "u" and "x".
func resembles(name, id string) bool {
	const digits = "0123456789"
	stem := strings.TrimRight(name, digits)
	return len(name) == 1 && len(id) == 1 || stem != name && stem == strings.TrimRight(id, digits) ||
		len(name) > 1 && len(name) == len(id) && name[:len(name)-1] == id[:len(id)-1]
}

// commentedHeader finds names in the last comment above the edges, as in
// "# source target weight".
func commentedHeader(above []Row, width int, syntax lines.Syntax, overrides Overrides) []string {
	if len(above) == 0 {
		return nil
	}
	text := strings.TrimLeft(string(above[len(above)-1].Text), "#% \t")
	for _, syntax := range []lines.Syntax{syntax, {}} {
		for _, row := range Sample([]byte(text), syntax) {
			if len(row.Fields) == width && (namesEnds(row.Fields, overrides) || width > 2 && isWeightName(row.Fields[2])) {
				return row.Fields
			}
		}
	}
	return nil
}
