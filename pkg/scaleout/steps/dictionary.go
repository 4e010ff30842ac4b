package steps

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
)

// numberVertices starts level 0 from the collected ids. A vertex's number is
// the rank of its key.
func (r *Run) numberVertices() error {
	var largestKey, vertices, arcs int64
	var precision lines.Precision
	// The first pass takes any 64 bits, since the widths are known only after it.
	merged := r.WriteArray("ids", 2, math.MaxInt64, func(out *array.Writer) {
		r.Texts = r.WriteLines("texts", func(texts *stream.Writer) {
			for id := range r.mergedIDs(&precision) {
				out.Add(id.Key, id.Degree)
				largestKey, vertices, arcs = id.Key, vertices+1, arcs+id.Degree
				if !ident.IsRight(id.Key) {
					r.Left++
				}
				if ident.IsText(id.Key) {
					texts.Bytes(id.Text).End()
				}
			}
		})
	})
	if vertices == 0 {
		return fault.At(r.Inputs[0], 0, "there are no edges or vertices in it; check that it is the right file")
	}
	delete(r.Held, heldIDs)
	ids := r.Scan(merged)
	r.Keys = r.Tabulate("keys", vertices, largestKey, func(v int64) int64 { return ids.At(v, 0) })
	if r.Decimals = precision.Decimals(); r.Decimals < precision.Places {
		progress.Note(r.Ctx, "edge weights are rounded to %d decimals", r.Decimals)
	}
	r.Levels = []Level{{Vertices: vertices, Arcs: arcs, Weighted: r.Description.Weighted}}
	return r.weighVertices(func(v int64) int64 { return ids.At(v, 1) })
}

// mergedIDs yields the ids of all the reducers' files by rising key, and takes
// in their other lines on the way.
func (r *Run) mergedIDs(precision *lines.Precision) iter.Seq[record.ID] {
	type cursor struct {
		in *stream.Reader
		id record.ID
	}
	advance := func(c *cursor) bool {
		for c.in.Next() {
			seen, found := record.ReadPrecision(c.in)
			if !found {
				c.id = record.ReadID(c.in)
				return true
			}
			precision.Merge(seen)
		}
		return false
	}
	return func(yield func(record.ID) bool) {
		files, err := storage.DataFiles(r.Ctx, r.Held[heldIDs])
		r.Fail(err)
		var cursors []*cursor // by rising key
		requeue := func(c *cursor) {
			if advance(c) {
				at, _ := slices.BinarySearchFunc(cursors, c, func(a, b *cursor) int { return cmp.Compare(a.id.Key, b.id.Key) })
				cursors = slices.Insert(cursors, at, c)
			}
		}
		for _, file := range files {
			in, done := r.openLines(file.Path)
			defer done()
			requeue(&cursor{in: in})
		}
		for len(cursors) > 0 && yield(cursors[0].id) {
			first := cursors[0]
			cursors = slices.Delete(cursors, 0, 1)
			requeue(first)
		}
	}
}

// IDs yields each of the input's vertices with the user's id, which is valid
// until the next.
func (r *Run) IDs() iter.Seq2[int64, []byte] {
	return func(yield func(int64, []byte) bool) {
		keys := r.Scan(r.Keys)
		texts, done := r.openLines(r.Texts)
		defer done()
		var digits []byte
		for v := range keys.Rows() {
			var id []byte
			if key := keys.At(v, 0); !ident.IsText(key) {
				digits = ident.AppendID(digits[:0], key)
				id = digits
			} else if texts.Next() {
				id = stream.Unescape(texts.Line())
			} else {
				r.Fail(cmp.Or(texts.Err(), fmt.Errorf("%s ends before vertex %d", r.Texts, v)))
				return
			}
			if !yield(v, id) {
				return
			}
		}
	}
}

// ID is the id of one vertex, for a message.
func (r *Run) ID(vertex int64) string {
	for v, id := range r.IDs() {
		if v == vertex {
			return string(id)
		}
	}
	return ""
}
