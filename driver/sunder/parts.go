package main

import (
	"errors"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// readVertexNumbers reads rows of an id and a whole number. In a table of one
// column, such as a METIS part file, a row's place stands for its vertex. A vertex
// without a row gets partition.Free. An id that is not in the graph is counted in
// unknown, or refused if that is nil.
func (c *call) readVertexNumbers(path string, ids *graphio.IDs, unknown *int64) ([]int32, error) {
	numbers := slices.Repeat([]int32{partition.Free}, ids.Len())
	return numbers, table.Read(c.ctx, path, table.Parts, func(row table.Row) error {
		v, known := int32(row.Index), row.Index < int64(len(numbers))
		if len(row.Fields) > 1 {
			v, known = ids.Lookup(row.Fields[0])
		}
		number, err := row.Natural(len(row.Fields) - 1)
		switch {
		case len(row.Fields) > 2:
			return row.Fault("found %d fields; give a vertex and one number", len(row.Fields))
		case err != nil:
			return err
		case number > math.MaxInt32:
			return row.Fault("the number %d is too large; count from 0", number)
		case !known && len(row.Fields) == 1:
			return row.Fault("there are more lines than the graph's %d vertices; give each vertex's id before its number", len(numbers))
		case !known && unknown == nil:
			return row.Fault("the vertex %s is not in the graph; remove the line", fault.Quote(row.Fields[0]))
		case !known:
			*unknown++
		case numbers[v] != partition.Free:
			return row.Fault("the vertex %s has a line already; keep one line for it", fault.Quote(row.Fields[0]))
		default:
			numbers[v] = int32(number)
		}
		return nil
	})
}

// readParts reads any tool's partition of all the vertices. k is one above its
// highest part.
func (c *call) readParts(path string, ids *graphio.IDs) (parts []int32, k int, err error) {
	if parts, err = c.readVertexNumbers(path, ids, nil); err != nil {
		return nil, 0, err
	}
	if v := slices.Index(parts, partition.Free); v >= 0 {
		return nil, 0, fault.At(path, 0, "the vertex %s has no part; check that this is a partition of this graph", fault.Quote(ids.Text(int32(v))))
	}
	used := slices.Compact(slices.Sorted(slices.Values(parts)))
	k = int(used[len(used)-1]) + 1
	switch {
	case k > 2*len(parts): // labels, such as the id of a cluster's first vertex
		progress.Note(c.ctx, "%s has %d parts with numbers up to %d; they are renumbered from 0", path, len(used), k-1)
		for v, part := range parts {
			rank, _ := slices.BinarySearch(used, part)
			parts[v] = int32(rank)
		}
		k = len(used)
	case len(used) < k:
		progress.Note(c.ctx, "%s leaves %d of the parts 0 to %d empty", path, k-len(used), k-1)
	}
	return parts, k, nil
}

// isEdgePartition reports whether the table at path has three columns. Standard
// input cannot be read twice, and counts as a partition of vertices.
func (c *call) isEdgePartition(path string) (edges bool, err error) {
	if path == "-" {
		return false, nil
	}
	enough := errors.New("one row is enough")
	err = table.Read(c.ctx, path, table.AnyParts, func(row table.Row) error {
		edges = len(row.Fields) == 3
		return enough
	})
	if errors.Is(err, enough) {
		return edges, nil
	}
	return false, err
}
