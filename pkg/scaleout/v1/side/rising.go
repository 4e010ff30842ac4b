package side

import (
	"cmp"
	"fmt"
	"iter"
	"os"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
)

// Lists is an array in which a vertex has any number of rows. The first column
// holds the vertex and never falls, and nor may the vertices asked for.
type Lists struct {
	*array.File
	next int64
}

// ScanLists opens such an array.
func ScanLists(t *stream.Task, name string) *Lists { return &Lists{File: Scan(t, name)} }

// Of yields the numbers of a vertex's rows.
func (l *Lists) Of(vertex int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for row := l.seek(vertex); row < l.Rows() && l.At(row, 0) == vertex && yield(row); {
			row++
		}
	}
}

// Take is the number of a vertex's first row that has not been taken.
func (l *Lists) Take(vertex int64) int64 {
	l.next = l.seek(vertex) + 1
	return l.next - 1
}

func (l *Lists) seek(vertex int64) int64 {
	for l.next < l.Rows() && l.At(l.next, 0) < vertex {
		l.next++
	}
	return l.next
}

// IDs gives the user's ids of rising vertices.
type IDs struct {
	keys   *array.File
	texts  *stream.Reader
	next   int64
	digits []byte
	err    error
}

// ScanIDs opens the side files keys and texts.
func ScanIDs(t *stream.Task) *IDs {
	file, err := os.Open("texts")
	ids := &IDs{keys: Scan(t, "keys"), texts: stream.NewReader(file), err: err}
	t.AtEnd(func() error { return cmp.Or(ids.err, ids.texts.Err(), file.Close()) })
	return ids
}

// Escaped is a vertex's id as a field, valid until the next call, and its side.
func (ids *IDs) Escaped(vertex int64) (id []byte, right bool) {
	if vertex < ids.next-1 {
		ids.err = fmt.Errorf("vertex %d comes after vertex %d; give the task one whole file of adjacency lines", vertex, ids.next-1)
	}
	for ; ids.next <= min(vertex, ids.keys.Rows()-1); ids.next++ {
		if ident.IsText(ids.keys.At(ids.next, 0)) && !ids.texts.Next() {
			ids.err = cmp.Or(ids.err, fmt.Errorf("the side file texts ends before vertex %d", ids.next))
		}
	}
	key := ids.keys.At(vertex, 0)
	if ident.IsText(key) {
		return ids.texts.Line(), ident.IsRight(key)
	}
	ids.digits = ident.AppendID(ids.digits[:0], key)
	return ids.digits, ident.IsRight(key)
}
