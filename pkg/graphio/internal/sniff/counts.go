package sniff

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// Many programs start an edge list with its counts: "n m", "m n", "n n m", or
// n and m on a line each. Such a line could pass for an edge.

// A body is what follows the first lines, as far as the head shows it.
type body struct {
	rows            int64
	largest         int64 // of the ids
	width           int
	whole           bool
	integers, texts bool // among the ends
}

// measureBody looks at all rows of the head after a line. It reports false if only some ends are integers.
func measureBody(head Head, syntax lines.Syntax, after int64) (b body, ok bool) {
	b.whole = head.Whole
	splitter, rows := lines.Splitter{Syntax: syntax}, files.NewRows(head.Text, 0, nil)
	for text, more := rows.Next(); more; text, more = rows.Next() {
		fields, _ := splitter.Split(text)
		if rows.Line <= after || len(fields) == 0 || lines.HasMark(fields[0]) {
			continue
		}
		for _, field := range fields[:min(len(fields), 2)] {
			id, ok := lines.Integer(field)
			if b.largest = max(b.largest, id); ok {
				b.integers = true
			} else {
				b.texts = true
			}
		}
		b.rows, b.width = b.rows+1, max(b.width, len(fields))
	}
	return b, b.rows > 1 && b.width > 1 && b.integers != b.texts
}

// fits reports whether the body could be a graph of n vertices and m edges, listed once or from both ends.
func (b body) fits(n, m int64) bool {
	return b.largest <= n && (b.whole && (b.rows == m || b.rows == 2*m && m > n) || !b.whole && 2*m > b.rows)
}

// findCounts returns how many of the first rows hold counts.
func (l *Layout) findCounts(head Head, rows []Row, overrides Overrides) (count int, err error) {
	var numbers []int64
	for count < min(len(rows), 2) && (count == 0 || len(numbers) == 1 && len(rows[1].Fields) == 1) {
		for _, field := range rows[count].Fields {
			number, ok := lines.Integer(field)
			if !ok {
				return 0, nil
			}
			numbers = append(numbers, number)
		}
		count++
	}
	if len(numbers) == 0 || len(numbers) > 3 || slices.Max(numbers) < 2 {
		return 0, nil
	}
	b, ok := measureBody(head, l.Dialect.Syntax, rows[count-1].LastLine)
	if !ok {
		return 0, nil
	}
	if b.isHypergraph(numbers) && overrides.Format == "" {
		return 0, errors.New("the first line and the sets of vertices below it look like a hypergraph of hMETIS, which Sunder does not read; give pairs, or pass --format edgelist if each line is an edge")
	}
	fits, sure := b.judge(numbers)
	switch quoted := fault.Quote(rows[0].Text); {
	case !fits:
	case sure || len(rows[0].Fields) != b.width:
		l.Notes = append(l.Notes, fmt.Sprintf("took line %d, %s, for a count of vertices or edges; pass --header no if it is an edge", rows[0].Line, quoted))
		return count, nil
	default:
		l.Notes = append(l.Notes, fmt.Sprintf("took line %d, %s, for an edge; pass --header yes if it counts the vertices and edges", rows[0].Line, quoted))
	}
	return 0, nil
}

// judge reports whether numbers fit as counts, and whether they would be odd as an edge.
func (b body) judge(numbers []int64) (fits, sure bool) {
	n, m := numbers[0], numbers[len(numbers)-1]
	switch {
	case len(numbers) == 1:
		return b.whole && b.rows == n || b.integers && b.largest <= n && (!b.whole || b.largest >= n-1), true
	case len(numbers) == 3 && n == numbers[1]:
		return b.fits(n, m), true
	case len(numbers) == 3: // a code or a number of parts follows
		m = numbers[1]
	case b.whole && !b.fits(n, m):
		n, m = m, n
	}
	return b.fits(n, m), b.whole && (m > b.largest || b.rows > 8) || m > n+1
}

// isHypergraph recognises "nets vertices [code]" above a line for each net.
func (b body) isHypergraph(numbers []int64) bool {
	coded := len(numbers) == 3 && numbers[2] == 1 && b.rows > 3
	return b.whole && b.width > 2 && (len(numbers) == 2 || coded) && b.rows == numbers[0] && numbers[0] != numbers[1] && (coded || b.largest <= numbers[1])
}
