package table

import (
	"io"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"
)

// A row group is held in memory until it has this many bytes of values.
const rowGroupSize = 8 << 20

var parquetTypes = map[Kind]parquet.Node{Text: parquet.String(), Integer: parquet.Int(64), Real: parquet.Leaf(parquet.DoubleType)}

type parquetEncoder struct {
	file    *parquet.GenericWriter[any]
	columns []Column
	row     parquet.Row
	size    int
}

// inOrder is a group whose fields keep their order, where a Group sorts them by name.
type inOrder struct {
	parquet.Group
	columns []Column
}

func (g inOrder) Fields() []parquet.Field {
	sorted := g.Group.Fields()
	var fields []parquet.Field
	for _, column := range g.columns {
		fields = append(fields, sorted[slices.IndexFunc(sorted, func(f parquet.Field) bool { return f.Name() == column.Name })])
	}
	return fields
}

// newParquet keeps to plain values in pages of version 1, which every Spark and Hive reads.
func newParquet(out io.Writer, columns []Column) *parquetEncoder {
	group := inOrder{parquet.Group{}, columns}
	for _, column := range columns {
		group.Group[column.Name] = parquet.Encoded(parquetTypes[column.Kind], &parquet.Plain)
	}
	file := parquet.NewGenericWriter[any](out, parquet.NewSchema("row", group), parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1))
	return &parquetEncoder{file: file, columns: columns}
}

func (p *parquetEncoder) write(fields [][]byte) error {
	p.row = p.row[:0]
	for i, column := range p.columns {
		value, err := parquetValue(fields[i], column.Kind)
		if err != nil {
			return err
		}
		p.row = append(p.row, value.Level(0, 0, i))
		p.size += max(len(fields[i]), 8)
	}
	if _, err := p.file.WriteRows([]parquet.Row{p.row}); err != nil || p.size < rowGroupSize {
		return err
	}
	p.size = 0
	return p.file.Flush()
}

func parquetValue(text []byte, kind Kind) (parquet.Value, error) {
	switch kind {
	case Integer:
		number, err := strconv.ParseInt(string(text), 10, 64)
		return parquet.Int64Value(number), err
	case Real:
		number, err := strconv.ParseFloat(string(text), 64)
		return parquet.DoubleValue(number), err
	}
	return parquet.ByteArrayValue(text), nil
}

func (p *parquetEncoder) close() error { return p.file.Close() }
