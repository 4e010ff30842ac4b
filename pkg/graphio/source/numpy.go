package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/npy"
)

var errSparse = errors.New("the arrays of the sparse matrix do not fit each other; save it again with scipy.sparse.save_npz")

// isNumPyMatrix tells an adjacency matrix, sparse or dense, from arrays of edges.
func isNumPyMatrix(stream *files.Stream) bool {
	if !npy.IsArray(stream) && !npy.IsArchive(stream) {
		return false
	}
	arrays, err := npy.Arrays(stream)
	if err != nil {
		return false
	}
	if _, sparse := findSparse(arrays); sparse || len(arrays) > 1 || !arrays[0].IsPlain() {
		return sparse
	}
	shape := arrays[0].Shape
	if len(shape) != 2 || shape[0] != shape[1] || shape[0] < 3 || !arrays[0].Fields()[0].Readable() {
		return false
	}
	// Three edges with their weights are a square too, but hardly one with an empty diagonal.
	return shape[0] > 3 || !slices.ContainsFunc([]int64{0, 1, 2}, func(i int64) bool { return arrays[0].Slice(0, i).From(i).Number() != 0 })
}

// sparseArrays are the arrays of a SciPy matrix, by SciPy's names.
type sparseArrays map[string]*npy.Array

// findSparse also knows the files in which such names follow "adj_" or "adj_matrix.".
func findSparse(arrays []*npy.Array) (sparseArrays, bool) {
	for _, prefix := range []string{"", "adj_", "adj_matrix."} {
		found := sparseArrays{}
		for _, array := range arrays {
			if name, has := strings.CutPrefix(array.Name, prefix); has && array.IsPlain() {
				found[name] = array
			}
		}
		if found["shape"] != nil && found["data"] != nil {
			return found, true
		}
	}
	return nil, false
}

func readNumPyMatrix(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	arrays, err := npy.Arrays(stream)
	if err != nil {
		return stream.Locate(err, 0)
	}
	m := &cellMatrix{}
	if sparse, found := findSparse(arrays); found {
		err = sparse.open(m, stream)
	} else if len(arrays) == 1 && arrays[0].IsPlain() && len(arrays[0].Shape) == 2 && arrays[0].Fields()[0].IsNumeric() {
		m = denseCells(arrays[0], stream)
	} else {
		err = errors.New("this is no matrix of numbers; save a square one, or the edges as an array of 2 x m")
	}
	if err != nil {
		return stream.Locate(err, 0)
	}
	s.fact(fmt.Sprintf("%d x %d", m.rows, m.columns), "vertices from 0")
	return (&numbered{Source: s, stream: stream, emit: emit, fromZero: true}).readCells(m)
}

func denseCells(array *npy.Array, stream *files.Stream) *cellMatrix {
	m := &cellMatrix{rows: array.Shape[0], columns: array.Shape[1]}
	m.each = func(visit cellVisitor) (err error) {
		values := array.Fields()[0].From(0)
		for cell := int64(0); cell < m.rows*m.columns && err == nil && values.Err == nil; cell++ {
			row, column := cell/m.columns, cell%m.columns
			if array.IsFortran() {
				row, column = cell%m.rows, cell/m.rows
			}
			if value := values.Number(); value != 0 {
				err = visit(row, column, value)
			}
		}
		return cmp.Or(err, stream.Locate(values.Close(), 0))
	}
	return m
}

// A sparseLayout gives the vectors that place a sparse matrix's values.
type sparseLayout struct {
	// major has a row for each value or, if compressed, where each row's values start.
	major, minor, data     npy.Vector
	compressed, transposed bool
}

func (a sparseArrays) layout() (l sparseLayout, err error) {
	kind := "csr"
	if a["format"] != nil && a["format"].Fields()[0].Readable() {
		kind = string(a["format"].Fields()[0].From(0).Append(nil))
	} else if a["indptr"] == nil {
		kind = "coo"
	}
	switch coords := a["coords"]; {
	case (kind == "csr" || kind == "csc") && a["indptr"] != nil && a["indices"] != nil:
		l = sparseLayout{major: a["indptr"].Fields()[0], minor: a["indices"].Fields()[0], compressed: true, transposed: kind == "csc"}
	case kind == "coo" && a["row"] != nil && a["col"] != nil:
		l = sparseLayout{major: a["row"].Fields()[0], minor: a["col"].Fields()[0]}
	case kind == "coo" && coords != nil && len(coords.Shape) == 2 && coords.Shape[0] == 2:
		l = sparseLayout{major: coords.Slice(0, 0), minor: coords.Slice(0, 1)}
	default:
		return l, fmt.Errorf("the sparse matrix has the layout %s; save it after tocsr()", fault.Quote(kind))
	}
	if l.data = a["data"].Fields()[0]; l.minor.Len != l.data.Len || !l.compressed && l.major.Len != l.data.Len || !l.major.IsNumeric() || !l.minor.IsNumeric() {
		return l, errSparse
	}
	return l, nil
}

func (a sparseArrays) open(m *cellMatrix, stream *files.Stream) error {
	l, err := a.layout()
	shape := a["shape"].Fields()[0]
	if err != nil || shape.Len != 2 || !shape.IsNumeric() {
		return cmp.Or(err, errSparse)
	}
	sizes := shape.From(0)
	m.rows, m.columns = int64(sizes.Number()), int64(sizes.Number())
	m.each = func(visit cellVisitor) error {
		return l.each(stream, func(row, column int64, value float64) error {
			if row < 0 || row >= m.rows || column < 0 || column >= m.columns {
				return stream.Locate(errSparse, 0)
			}
			return visit(row, column, value)
		})
	}
	return sizes.Err
}

// each gives NaN for a value that is no real number, which leaves the pattern.
func (l sparseLayout) each(stream *files.Stream, visit cellVisitor) error {
	major, minor, data := l.major.From(0), l.minor.From(0), l.data.From(0)
	row, rowEnd := int64(-2), int64(0) // the first of indptr ends a row before the first
	for i := range l.data.Len {
		for l.compressed && i >= rowEnd && major.Err == nil {
			row, rowEnd = row+1, int64(major.Number())
		}
		if !l.compressed {
			row = int64(major.Number())
		}
		from, to, value := row, int64(minor.Number()), data.Number()
		if l.transposed {
			from, to = to, from
		}
		if err := cmp.Or(major.Err, minor.Err, data.Err); err != nil {
			return stream.Locate(err, 0)
		}
		if err := visit(from, to, value); err != nil {
			return err
		}
	}
	return stream.Locate(cmp.Or(major.Close(), minor.Close(), data.Close()), 0)
}
