package sniff

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

func isPandasIndex(name string) bool {
	return name == "" || name == "Unnamed: 0" || strings.HasPrefix(name, "__index_level_")
}

// sideColumns lists the columns of a side file that hold its ids, and then those of its values.
func sideColumns(t Table, content Content) ([]int, error) {
	if content == Places {
		return t.placeColumns()
	}
	columns := t.where(func(column int) bool {
		return !isMarked(t.Unreadable, column) && (t.Unordered || !isMarked(t.Nested, column))
	})
	if len(columns) == 0 {
		return nil, errors.New("there are no columns of text or numbers; give one of ids and one of numbers")
	}
	// Spark's partitionBy("part") leaves the value in the folder's name alone.
	at := slices.IndexFunc(t.Constants, func(c files.Constant) bool { return isValueName(c.Name) && !c.Incidental })
	if at >= 0 && (len(columns) == 1 && (t.Names == nil || isIDName(t.name(0))) || t.Names != nil && !slices.ContainsFunc(t.Names, isValueName) && content != Weights) {
		columns = append(columns, t.Width+at)
	}
	if t.Names == nil || len(columns) == 1 {
		return columns, nil
	}
	ids := t.idColumns(columns, content)
	rest := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return slices.Contains(ids, column) })
	rest = preferring(rest, func(column int) bool { return !isIndexName(t.name(column)) })
	if content != Groups {
		rest = preferring(rest, func(column int) bool { return t.values(column).most(IsNumber) })
	}
	if content == Weights || len(rest) <= 1 {
		return append(ids, rest...), nil
	}
	value, err := t.valueColumn(rest)
	if err != nil {
		return nil, err
	}
	return append(ids, value), nil
}

// valueColumn picks by its name the one of several columns that holds parts or groups.
func (t Table) valueColumn(rest []int) (int, error) {
	for _, name := range valueNames {
		if at := slices.IndexFunc(rest, func(column int) bool { return plainName(t.name(column)) == name }); at >= 0 && name != "weight" {
			return rest[at], nil
		}
	}
	return 0, fmt.Errorf("any of the columns %s could hold the values; call that one \"part\" or \"group\", or remove the others", t.list(rest...))
}

// preferring keeps the columns for which something holds, unless there are none.
func preferring(columns []int, holds func(column int) bool) []int {
	if some := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !holds(column) }); len(some) > 0 {
		return some
	}
	return columns
}

// idColumns picks the column of the vertex, or the two of an edge's ends.
func (t Table) idColumns(columns []int, content Content) []int {
	ids := preferring(columns, func(column int) bool { return !isValueName(t.name(column)) })
	if len(ids) == len(columns) && !isIDName(t.name(ids[len(ids)-1])) && !isPandasIndex(t.name(ids[len(ids)-1])) {
		ids = ids[:len(ids)-1] // some column must hold the values
	}
	ids = preferring(ids, func(column int) bool { return !isIndexName(t.name(column)) || isVertexName(t.name(column)) })
	from, to, named := NamedEnds(t.Names)
	vertices := preferring(ids, func(column int) bool { return isVertexName(t.name(column)) })
	switch ofEdges := content == EdgeParts || content == AnyParts; {
	case ofEdges && named && len(columns) > 2 && slices.Contains(ids, from) && slices.Contains(ids, to):
		return []int{from, to}
	case len(ids) > 1 && (content == EdgeParts || ofEdges && !isVertexName(t.name(vertices[0])) && !describesVertex(t.name(ids[1]))):
		return ids[:2:2]
	}
	vertices = preferring(vertices, func(column int) bool { return plainName(t.name(column)) != "id" })
	if !isVertexName(t.name(vertices[0])) && content == Weights {
		return vertices[:1:1]
	}
	return preferring(vertices, func(column int) bool { return isIDName(t.name(column)) })[:1:1]
}
