package table

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
)

// A Match says how the rows of a table met the vertices of a graph.
type Match struct {
	Path string
	// Unknown counts the Rows whose id is none of the graph's Vertices.
	Rows, Unknown, Vertices int64
	// ByPlace means that the table has no ids, like a METIS part file.
	ByPlace bool
	// TextIDs counts the ids that a job engine orders by a hash. The memory engine,
	// whose order is that of a table without ids, has none.
	TextIDs int64
}

// Check refuses a table that cannot be meant for the graph, or that the engines
// would read differently. It notes a table without ids that ends early.
func (m Match) Check(ctx context.Context) error {
	switch {
	case m.Rows == 0:
		return errNoRows(m.Path)
	case m.Unknown == m.Rows:
		return fault.At(m.Path, 0, "none of its ids (%d) is in the graph; check that it is the right file, and that both spell ids alike: 7, 7.0 and 007 all differ", m.Rows)
	case m.ByPlace && !sameOrderOnAllEngines(m.TextIDs):
		return fault.At(m.Path, 0, "this has no ids, and the engines put text ids in different orders; give each vertex's id before its number, or use --engine memory")
	case m.ByPlace && m.Rows < m.Vertices:
		progress.Note(ctx, "%s has no ids, and %d lines for %d vertices; they were taken for the first ones", m.Path, m.Rows, m.Vertices)
	}
	return nil
}

// CheckPartFileOrder refuses to write a result without ids, on a job engine, in
// an order that the memory engine would not share.
func CheckPartFileOrder(path string, textIDs int64) error {
	if sameOrderOnAllEngines(textIDs) {
		return nil
	}
	return fault.New("the result %s would have no ids, and the engines put text ids in different orders; choose another --output-format, or use --engine memory", fault.Quote(path))
}

// All engines number whole numbers first, in rising order. Texts follow as they
// appear in memory, and by a hash on the job engines.
func sameOrderOnAllEngines(textIDs int64) bool { return textIDs < 2 }

// FirstID is the id for which the first row stands, in a format without ids.
func (f Format) FirstID() int64 {
	if f == Metis {
		return 1
	}
	return 0
}

// NoteOtherIDs tells the user that so many rows of such a format do not stand for the ids from FirstID on.
func (f Format) NoteOtherIDs(ctx context.Context, rows int64) {
	if f == Metis {
		progress.Note(ctx, "the metis format has no ids, and these are not 1 to %d; its lines follow the rows that tsv would have, with integer ids first and in numeric order", rows)
	} else {
		progress.Note(ctx, "the npy format has no ids, and these are not 0 to %d; its values follow the rows that tsv would have, and npz keeps the ids", rows-1)
	}
}
