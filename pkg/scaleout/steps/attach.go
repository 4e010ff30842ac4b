package steps

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
)

// An Attachment is a user's table of ids and whole numbers, matched to the input's vertices.
type Attachment struct {
	// Array has a row of the numbers for each vertex, or of record.None.
	Array   string
	Largest int64
	// Missing counts the vertices without a row, and Unknown the rows without a vertex.
	Missing, Unknown int64

	path         string
	firstUnknown int64
}

// Attach reads the table at path. In a table of one column, such as a METIS part
// file, a row's place stands for its vertex. Two rows for a vertex are refused.
func (r *Run) Attach(path string) (Attachment, error) {
	a := Attachment{path: path, firstUnknown: math.MaxInt64}
	rows, columns, err := r.sortRows(&a)
	if rows == nil {
		return a, cmp.Or(err, fault.At(path, 0, "there are no rows in it; check that it is the right file"))
	}
	defer r.Close(rows)
	if err != nil {
		return a, err
	}
	keys, none, repeated := r.Scan(r.Keys), slices.Repeat([]int64{record.None}, columns), int64(math.MaxInt64)
	a.Array = r.WriteArray("attached", columns, a.Largest, func(out *array.Writer) {
		skipBelow := func(key int64) {
			for ; out.Rows() < keys.Rows() && keys.At(out.Rows(), 0) < key; a.Missing++ {
				out.Add(none...)
			}
		}
		matched := int64(record.None)
		for row := range rows.Sorted() {
			key, index := row[0], row[1]
			switch skipBelow(key); {
			case key == matched:
				repeated = min(repeated, index)
			case out.Rows() < keys.Rows() && keys.At(out.Rows(), 0) == key:
				matched = key
				out.Add(row[2:]...)
			default:
				a.Unknown, a.firstUnknown = a.Unknown+1, min(a.firstUnknown, index)
			}
		}
		skipBelow(math.MaxInt64)
	})
	return a, r.refuseRow(path, repeated, "the vertex %s has a line already; keep one line for it")
}

// sortRows gives rows of a key, the row's index and its numbers.
func (r *Run) sortRows(a *Attachment) (rows *spill.Sorter, columns int, err error) {
	keys := r.Scan(r.Keys)
	var values []int64
	err = table.Read(r.Ctx, a.path, table.Weights, func(row table.Row) error {
		first := min(len(row.Fields)-1, 1)
		switch {
		case first == 1:
			values = append(values[:0], ident.Key(row.Fields[0], false, r.Format.Salt), row.Index)
		case row.Index < keys.Rows():
			values = append(values[:0], keys.At(row.Index, 0), row.Index)
		default:
			return row.Fault("there are more lines than the graph's %d vertices; give each vertex's id before its number", keys.Rows())
		}
		for field := first; field < len(row.Fields); field++ {
			value, err := row.Natural(field)
			if err != nil {
				return err
			}
			values, a.Largest = append(values, value), max(a.Largest, value)
		}
		if rows == nil {
			rows, columns = r.Sorter(len(values), 1), len(values)-2
		}
		rows.Add(values...)
		return nil
	})
	return rows, columns, err
}

// RefuseUnknown is the error for the first row whose id is not in the graph, if any.
func (r *Run) RefuseUnknown(a Attachment) error {
	return r.refuseRow(a.path, a.firstUnknown, "the vertex %s is not in the graph; remove the line")
}

// refuseRow reads the table again to name a row, unless index is math.MaxInt64.
func (r *Run) refuseRow(path string, index int64, format string) error {
	if index == math.MaxInt64 {
		return nil
	}
	err := table.Read(r.Ctx, path, table.Weights, func(row table.Row) error {
		if row.Index < index {
			return nil
		}
		return row.Fault(format, fault.Quote(row.Fields[0]))
	})
	return cmp.Or(err, fault.At(path, 0, format, fmt.Sprint("of row ", index+1)))
}
