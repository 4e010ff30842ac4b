package steps

import (
	"cmp"
	"iter"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/spill"
)

const (
	isItThisGraph = "check that this is a partition of this graph, and whether it needs --one-sided"
	noSuchEdge    = "the graph has no such edge from %s; " + isItThisGraph
)

// An EdgeAttachment is a user's table of two ids and a part, by the input's vertices.
type EdgeAttachment struct {
	// K is one above the highest part.
	K    int
	path string
	rows *spill.Sorter // source, target, part and the row's index, for both arcs of an edge
}

// AttachEdges reads the table at path. It lasts until the step ends.
func (r *Run) AttachEdges(path string) (EdgeAttachment, error) {
	const bytesPerRow, mostEmptyParts = 64, 1 << 16
	a := EdgeAttachment{K: 1, path: path, rows: r.Sorter(4, 2)}
	r.closes = append(r.closes, a.rows.Close)
	dictionary, batch := r.Lookup(r.Keys), int(r.DriverMemory.Buffer(bufferShares)/bytesPerRow)
	var keys, ends, parts []int64
	index, unknown := int64(0), int64(math.MaxInt64)
	flush := func() {
		ends = dictionary.Find(ends, keys)
		for i, part := range parts {
			if u, v := ends[2*i], ends[2*i+1]; u == record.None || v == record.None {
				unknown = min(unknown, index)
			} else if u != v { // the graph has dropped its loops
				a.rows.Add(u, v, part, index)
				a.rows.Add(v, u, part, index)
			}
			index++
		}
		keys, parts = keys[:0], parts[:0]
	}
	err := table.Read(r.Ctx, path, table.EdgeParts, func(row table.Row) error {
		if len(row.Fields) != 3 {
			return row.Fault("found %d fields; give two vertices and a part", len(row.Fields))
		}
		part, err := row.Natural(2)
		if err == nil && part >= min(r.Level().Edges+mostEmptyParts, math.MaxInt32) {
			err = row.Fault("the part %d is too large for %d edges; count from 0", part, r.Level().Edges)
		}
		keys = append(keys, ident.Key(row.Fields[0], false, r.Format.Salt), ident.Key(row.Fields[1], r.Format.TwoSided, r.Format.Salt))
		if a.K, parts = max(a.K, int(part)+1), append(parts, part); len(parts) == batch {
			flush()
		}
		return err
	})
	if err != nil {
		return a, err
	}
	flush()
	return a, r.refuseRow(path, unknown, noSuchEdge)
}

// ArcParts yields the input's arcs in rising order, each with its part. It fails
// the step unless the table gives exactly the graph's edges one part each.
func (r *Run) ArcParts(a EdgeAttachment) iter.Seq2[record.Arc, int32] {
	return func(yield func(record.Arc, int32) bool) {
		next, stop := iter.Pull(a.rows.Sorted())
		defer stop()
		row, more := next()
		for arc := range r.Arcs() {
			order := func() int { return cmp.Or(cmp.Compare(row[0], arc.From), cmp.Compare(row[1], arc.To)) }
			if !more || order() > 0 {
				r.Fail(fault.At(a.path, 0, "the edge from %s to %s has no part; %s", fault.Quote(r.ID(arc.From)), fault.Quote(r.ID(arc.To)), isItThisGraph))
				return
			}
			if order() < 0 {
				break
			}
			part := row[2]
			for ; more && order() == 0; row, more = next() {
				if row[2] != part {
					r.Fail(r.refuseRow(a.path, row[3], "this edge from %s is in another part already; keep one line for it"))
					return
				}
			}
			if !yield(arc, int32(part)) {
				return
			}
		}
		if more {
			r.Fail(r.refuseRow(a.path, row[3], noSuchEdge))
		}
	}
}
