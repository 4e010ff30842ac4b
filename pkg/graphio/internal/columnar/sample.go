package columnar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
)

// A sample has this many rows, of the first columns.
const (
	sampleRows    = 500
	sampleColumns = 64
)

// Describe gives a table's columns, under the names that the file's folder has for them.
func Describe(table Table, file files.File) sniff.Table {
	_, isJSON := table.(*jsonTable)
	described := sniff.Table{Width: len(table.Columns()), Constants: file.Constants}
	for _, column := range table.Columns() {
		steps := strings.Split(column.Name, ".")
		for i := 0; i < len(steps) && file.Renames != nil; i++ {
			steps[i] = cmp.Or(file.Renames[steps[i]], "(dropped)")
		}
		described.Names = append(described.Names, strings.Join(steps, "."))
		described.Nested, described.Unreadable = append(described.Nested, column.Nested), append(described.Unreadable, !column.Readable)
	}
	if !slices.ContainsFunc(described.Names, func(name string) bool { return name != "" }) {
		described.Names = nil
	}
	described.Unordered = isJSON && described.Names != nil
	return described
}

// Sample is Describe with the first rows. Damage is left for the reading to report.
func Sample(table Table, file files.File) sniff.Table {
	described := Describe(table, file)
	var columns []int
	for column, unreadable := range described.Unreadable {
		if !unreadable && len(columns) < sampleColumns {
			columns = append(columns, column)
		}
	}
	if len(columns) == 0 {
		return described
	}
	_ = table.Head(columns, sampleRows, func(row Row) error {
		fields := make([]string, columns[len(columns)-1]+1)
		for i, column := range columns {
			fields[column] = string(row.Fields[i][:min(len(row.Fields[i]), 256)])
		}
		if row.Problem == nil {
			described.Rows = append(described.Rows, sniff.Row{Fields: fields, Line: row.Number})
		}
		return nil
	})
	return described
}
