// Package edgetable writes a partition of edges, and the masters and mirrors of
// its vertices, in the same rows for every engine.
//
// It serves Sunder's own binaries and is not a stable API.
package edgetable

import (
	"context"
	"iter"

	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

// Output says where the tables go.
type Output struct {
	Edges table.Destination
	// Masters is nil if that table is not wanted.
	Masters  *table.Destination
	OneSided bool
}

// An Edge is a row of the partition. Its ids are valid until the next.
type Edge struct {
	Left, Right []byte
	Part        int32
}

// A Vertex is a row of the masters. Its texts are valid until the next.
type Vertex struct {
	ID      []byte
	IsLeft  bool
	Master  int32
	Mirrors []byte
}

// Write writes both tables. Neither appears before both are written in full, nor if
// failure, which reports on the sequences, then gives an error.
func (o Output) Write(ctx context.Context, edges iter.Seq[Edge], vertices iter.Seq[Vertex], failure func() error) error {
	columns := []table.Column{{Name: "left"}, {Name: "right"}, {Name: "part", Kind: table.Integer}}
	return table.Write(ctx, o.Edges, columns, func(w *table.Writer) error {
		for edge := range edges {
			w.Text(edge.Left)
			w.Text(edge.Right)
			w.Int(int64(edge.Part))
			if err := w.EndRow(); err != nil {
				return err
			}
		}
		if err := failure(); err != nil || o.Masters == nil {
			return err
		}
		return o.writeMasters(ctx, vertices, failure)
	})
}

func (o Output) writeMasters(ctx context.Context, vertices iter.Seq[Vertex], failure func() error) error {
	columns := []table.Column{{Name: "side"}, {Name: "vertex"}, {Name: "master", Kind: table.Integer}, {Name: "mirrors"}}
	if o.OneSided {
		columns = columns[1:]
	}
	left, right := []byte("left"), []byte("right")
	return table.Write(ctx, *o.Masters, columns, func(w *table.Writer) error {
		for vertex := range vertices {
			switch {
			case o.OneSided:
			case vertex.IsLeft:
				w.Text(left)
			default:
				w.Text(right)
			}
			w.Text(vertex.ID)
			w.Int(int64(vertex.Master))
			w.Text(vertex.Mirrors)
			if err := w.EndRow(); err != nil {
				return err
			}
		}
		return failure()
	})
}
