package shard

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graphio/record"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
)

// HeldRows are the rows of an input in memory, whose vertex v is owned by the part Owners[v], below K.
type HeldRows struct {
	*source.Held
	ID     AppendID
	Owners []int32
	K      int
	// EdgePart is nil for a partition of vertices. Left is as in an EdgePartition.
	EdgePart func(from, to int32) int32
	Left     int
}

// Write writes the layout Tables, whose halo is empty if hops is 0.
func (h HeldRows) Write(ctx context.Context, to Folder, hops, threads int) (Totals, error) {
	const bytesPerEnd, bytesPerVertex = 8, 24
	if err := memory.Check(bytesPerEnd*int64(len(h.Ends))+(bytesPerVertex+4*int64(threads))*int64(len(h.Owners)), "sharding"); err != nil {
		return Totals{}, err
	}
	listed, vertices, err := h.dealVertices(threads)
	if err != nil {
		return Totals{}, err
	}
	order := Order{Format: to.Format, Shape: Shape{Layout: Tables, K: h.K, Hops: hops, OfEdges: h.EdgePart != nil, TwoSided: h.Left > 0}}
	found := Findings{Tables: h.Tables, Unlisted: slices.Contains(listed, false)}
	found.Census[Vertices], found.Census[Edges] = census(h.Vertices.Schema, h.VertexRows, threads), census(h.Edges.Schema, h.EdgeRows, threads)
	if order.Schemas, err = to.Schemas(ctx, found, h.Left > 0); err != nil {
		return Totals{}, err
	}
	edges, outsiders := h.dealEdges(threads)
	starts, members := parallel.Group(1, h.Owners, h.K)
	seen, named := make([][]int32, threads), view{id: h.ID, left: h.Left, owners: h.Owners}
	return to.write(ctx, order, threads, func(ctx context.Context, order Order, worker int, part int32) (Counts, error) {
		counts, _, err := order.WriteTables(ctx, part, func(t Table, rows *TableRows) error {
			switch t {
			case Vertices:
				if err := eachRow(vertices[part], rows.Listed); err != nil {
					return err
				}
				return h.writeUnlisted(rows, members[starts[part]:starts[part+1]], listed)
			case Edges:
				return eachRow(edges[part], func(row []byte) error { return rows.Edge(row, false) })
			}
			if seen[worker] == nil {
				seen[worker] = make([]int32, len(h.Owners))
			}
			return named.writeHalo(rows, distinct(outsiders[part], seen[worker], part+1))
		})
		if h.EdgePart == nil {
			counts.CutEdges = int64(len(outsiders[part]))
		}
		return counts, err
	})
}

func census(schema record.Schema, runs []record.Run, threads int) (all record.Census) {
	if !slices.ContainsFunc(schema.Fields, func(f record.Field) bool { return f.Loose }) {
		return nil
	}
	each := make([]record.Census, len(runs))
	parallel.Each(threads, len(runs), func(_, i int) {
		var count func([]byte)
		each[i], count = record.Counter(schema)
		for row := range record.Rows(runs[i].Bytes) {
			count(row)
		}
	})
	for _, own := range each {
		all.Add(own)
	}
	return all
}

// dealVertices also marks those that have a row.
func (h HeldRows) dealVertices(threads int) (listed []bool, rows [][][]byte, err error) {
	listed = make([]bool, len(h.Owners))
	var parts []int32
	for i := 0; i < len(h.Listed) && h.VertexRows != nil; i++ {
		v := h.Listed[i]
		if listed[v] {
			return nil, nil, source.ListedTwice(h.VertexTable, string(h.ID(nil, v)))
		}
		listed[v], parts = true, append(parts, h.Owners[v])
	}
	return listed, deal(h.VertexRows, parts, h.K, threads), nil
}

// dealEdges also lists, by part and with repeats, the ends of its rows that another part owns.
func (h HeldRows) dealEdges(threads int) (rows [][][]byte, outsiders [][]int32) {
	parts, foreign := pages.Make[int32](len(h.Ends)/2), make([][2]bool, len(h.Ends)/2)
	parallel.For(threads, len(parts), parallel.Grain, func(_, lo, hi int) {
		for row := lo; row < hi; row++ {
			from, to := h.Ends[2*row], h.Ends[2*row+1]
			if parts[row] = h.Owners[from]; h.EdgePart != nil && from != to {
				parts[row] = h.EdgePart(from, to)
			}
			foreign[row] = [2]bool{h.Owners[from] != parts[row], h.Owners[to] != parts[row]}
		}
	})
	outsiders = make([][]int32, h.K)
	for end, v := range h.Ends {
		if foreign[end/2][end%2] {
			outsiders[parts[end/2]] = append(outsiders[parts[end/2]], v)
		}
	}
	return deal(h.EdgeRows, parts, h.K, threads), outsiders
}

// distinct sorts vertices without their repeats, in place. No entry of seen may have the stamp yet.
func distinct(vertices, seen []int32, stamp int32) []int32 {
	kept := vertices[:0]
	for _, v := range vertices {
		if seen[v] != stamp {
			seen[v], kept = stamp, append(kept, v)
		}
	}
	slices.Sort(kept)
	return kept
}

func (h HeldRows) writeUnlisted(rows *TableRows, own []int32, listed []bool) (err error) {
	var id []byte
	for i := 0; i < len(own) && err == nil; i++ {
		if v := own[i]; !listed[v] {
			id = h.ID(id[:0], v)
			err = rows.Vertex(id, int(v) >= h.Left)
		}
	}
	return err
}
