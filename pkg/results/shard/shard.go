// Package shard writes a partitioned graph as a folder for each part, with the
// tables vertices, edges and halo. docs/shard.md describes them.
//
// It serves Sunder's own binaries and is not a stable API.
package shard

import (
	"bufio"
	"cmp"
	"context"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

// A Table is one of a part's three files.
type Table int

// The tables, in the order in which they are written.
const (
	Vertices Table = iota
	Edges
	Halo
)

var tableNames = []string{"vertices", "edges", "halo"}

// A Shape says what the tables hold.
type Shape struct {
	K    int `json:"k"`
	Hops int `json:"halo_hops"`
	// OfEdges marks an edge partition, and TwoSided one of a bipartite graph.
	OfEdges  bool `json:"edge_partition"`
	TwoSided bool `json:"two_sided"`
	Weighted bool `json:"weighted"`
	// Decimals is that of the edge weights, and VertexWeights the number of columns.
	Decimals      int `json:"-"`
	VertexWeights int `json:"vertex_weights"`
}

// WeightColumns is Shape.VertexWeights for a graph with that many columns, the
// first of which weight gives. A lone column of ones is left out.
func WeightColumns(columns int, vertices int64, weight func(v int64) int64) int {
	for v := range vertices {
		if columns > 1 || weight(v) != 1 {
			return columns
		}
	}
	return 0
}

func (s Shape) columns(t Table) []table.Column {
	columns := []table.Column{{Name: "vertex"}}
	switch t {
	case Edges:
		if columns = []table.Column{{Name: "source"}, {Name: "target"}}; s.TwoSided {
			columns = []table.Column{{Name: "left"}, {Name: "right"}}
		}
		if s.Weighted && s.Decimals > 0 {
			return append(columns, table.Column{Name: "weight", Kind: table.Real})
		} else if s.Weighted {
			return append(columns, table.Column{Name: "weight", Kind: table.Integer})
		}
		return columns
	case Halo:
		columns = append(columns, table.Column{Name: "part", Kind: table.Integer})
	case Vertices:
		for i := range s.VertexWeights {
			name := "weight"
			if i > 0 {
				name = fmt.Sprint(name, i+1)
			}
			columns = append(columns, table.Column{Name: name, Kind: table.Integer})
		}
	}
	if s.TwoSided {
		columns = append(columns, table.Column{Name: "side"})
	}
	return columns
}

// A Source gives the rows of one table. It is asked for each part's tables in
// their order, and for the parts in rising order if there is one worker.
type Source func(worker int, part int32, t Table, rows *Rows) error

// Rows takes the rows of one table.
type Rows struct {
	shape  *Shape
	out    *table.Writer
	counts *Counts
}

// Vertex adds a vertex that the part owns. Right tells its side, if it has one.
func (r *Rows) Vertex(id []byte, right bool, weights []int64) error {
	r.counts.Vertices++
	r.out.Text(id)
	for _, weight := range weights {
		r.out.Int(weight)
	}
	return r.endVertex(right)
}

// Outsider adds a vertex of the halo, unless that has no hops.
func (r *Rows) Outsider(id []byte, right bool, owner int64) error {
	if r.shape.Hops == 0 {
		return nil
	}
	r.counts.Halo++
	r.out.Text(id)
	r.out.Int(owner)
	return r.endVertex(right)
}

func (r *Rows) endVertex(right bool) error {
	if r.shape.TwoSided && right {
		r.out.Text([]byte("right"))
	} else if r.shape.TwoSided {
		r.out.Text([]byte("left"))
	}
	return r.out.EndRow()
}

// Edge adds an edge. One that is cut stands in another part too.
func (r *Rows) Edge(from, to []byte, weight int64, cut bool) error {
	if r.counts.Edges++; cut {
		r.counts.CutEdges++
	}
	r.out.Text(from)
	r.out.Text(to)
	if r.shape.Weighted {
		r.out.Decimal(weight, r.shape.Decimals)
	}
	return r.out.EndRow()
}

// PartFolder is the name of a part's folder.
func PartFolder(part int32) string { return fmt.Sprintf("part-%05d", part) }

// WritePart writes a part's folder in dir, with the rows that fill gives for each
// table in turn. It has one file open at a time.
func WritePart(ctx context.Context, dir string, format table.Format, shape Shape, part int32, fill func(Table, *Rows) error) (counts Counts, err error) {
	dir, format = storage.Join(dir, PartFolder(part)), cmp.Or(format, table.TSV)
	err = storage.MkdirAll(ctx, dir)
	for t := Vertices; t <= Halo && err == nil; t++ {
		err = storage.Write(ctx, storage.Join(dir, tableNames[t]+"."+string(format)), func(file *bufio.Writer) error {
			out, err := table.NewWriter(ctx, file, format, shape.columns(t)...)
			if err != nil {
				return err
			}
			if err := fill(t, &Rows{&shape, out, &counts}); err != nil {
				return err
			}
			return out.Close()
		})
	}
	return counts, err
}

// An Order tells a task how to call WritePart. Decimals is the shape's, which its JSON leaves out.
type Order struct {
	Folder   string
	Format   table.Format
	Shape    Shape
	Decimals int
}
