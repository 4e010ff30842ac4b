package columnar

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/numtext"
)

type parquetTable struct {
	stream  *files.Stream
	file    *parquet.File
	twin    *parquet.File // for LZ4 pages, once there are any
	columns []Column
	nodes   []*parquet.Column // for each of the columns
	leaves  []format.SchemaElement
}

// OpenParquet reads the footer of a Parquet file.
func OpenParquet(stream *files.Stream) (Table, error) {
	content, size, err := stream.Seekable()
	if err != nil {
		return nil, stream.Locate(err, 0)
	}
	t := &parquetTable{stream: stream}
	return t, decode(stream, "Parquet", 0, func() (err error) {
		if t.file, err = parquet.OpenFile(content, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(256<<10)); err != nil {
			return err
		}
		t.listColumns()
		return t.checkRowCount()
	})
}

// EachStruct visits the rows of a Parquet file as values of a type with parquet tags.
func EachStruct[T any](stream *files.Stream, visit func(T)) error {
	table, err := OpenParquet(stream)
	if err != nil {
		return err
	}
	return decode(stream, "Parquet", 0, func() error {
		reader := parquet.NewGenericReader[T](table.(*parquetTable).file)
		defer reader.Close()
		for {
			rows := make([]T, 256)
			n, err := reader.Read(rows)
			for _, row := range rows[:n] {
				visit(row)
			}
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
		}
	})
}

// listColumns goes level by level, so the file's own columns come first.
func (t *parquetTable) listColumns() {
	t.leaves = slices.DeleteFunc(slices.Clone(t.file.Metadata().Schema), func(e format.SchemaElement) bool { return !e.Type.Valid })
	t.nodes = slices.Clone(t.file.Root().Columns())
	for i := 0; i < len(t.nodes); i++ {
		node := t.nodes[i]
		single := node.MaxRepetitionLevel() == 0
		t.columns = append(t.columns, Column{
			Name: strings.Join(node.Path(), "."), Nested: len(node.Path()) > 1,
			Readable: single && node.Leaf() && t.printerOf(node) != nil,
		})
		for _, inner := range node.Columns() {
			if !inner.Repeated() && single && len(node.Path()) < maxNesting {
				t.nodes = append(t.nodes, inner)
			}
		}
	}
}

func (t *parquetTable) checkRowCount() error {
	var rows int64
	for _, group := range t.file.RowGroups() {
		rows += max(group.NumRows(), 0)
	}
	if rows != t.file.NumRows() {
		return fmt.Errorf("the footer promises %d rows, but there are %d", t.file.NumRows(), rows)
	}
	return nil
}

func (t *parquetTable) Columns() []Column { return t.columns }

// offsets places each row group by the sizes of those before it.
func (t *parquetTable) offsets() []int64 {
	var offsets []int64
	var offset int64
	for _, group := range t.file.Metadata().RowGroups {
		offsets, offset = append(offsets, offset), offset+1
		for _, chunk := range group.Columns {
			offset += min(max(chunk.MetaData.TotalCompressedSize, 0), t.file.Size())
		}
	}
	return offsets
}

func (t *parquetTable) Borders() files.Borders {
	if !t.stream.IsRaw() {
		return files.Borders{}
	}
	return files.Borders{At: t.offsets()}
}

func (t *parquetTable) Head(columns []int, count int, visit func(Row) error) error {
	return firstRows(count, visit, func(visit func(Row) error) error { return t.Each(columns, visit) })
}

// Each reads only the columns that are asked for, a page of each at a time.
func (t *parquetTable) Each(columns []int, visit func(Row) error) error {
	if err := checkReadable(t.stream, t.columns, columns); err != nil {
		return err
	}
	cursors := make([]cursor, len(columns))
	for i, at := range columns {
		cursors[i] = cursor{index: t.nodes[at].Index(), print: t.printerOf(t.nodes[at])}
	}
	var record int64
	for i, offset := range t.offsets() {
		if !t.stream.Span.Holds(offset) {
			record += t.file.RowGroups()[i].NumRows()
		} else if err := t.eachInGroup(i, cursors, &record, visit); err != nil {
			return err
		}
	}
	return nil
}

func (t *parquetTable) pages(group, column int) (pages parquet.Pages, err error) {
	chunk := t.file.Metadata().RowGroups[group].Columns[column]
	if !isLZ4(chunk) {
		return t.file.RowGroups()[group].ColumnChunks()[column].Pages(), nil
	}
	if t.twin == nil {
		if t.twin, err = uncompressedTwin(t.file); err != nil {
			return nil, err
		}
	}
	return t.twin.RowGroups()[group].ColumnChunks()[column].(*parquet.FileColumnChunk).PagesFrom(newLZ4Pages(t.file, chunk.MetaData)), nil
}

func (t *parquetTable) eachInGroup(group int, cursors []cursor, record *int64, visit func(Row) error) error {
	defer func() {
		for i := range cursors {
			cursors[i].close()
		}
	}()
	fields := make([][]byte, len(cursors))
	next := func() (err error) {
		for i := 0; i < len(cursors) && err == nil; i++ {
			c := &cursors[i]
			if c.pages == nil {
				c.pages, err = t.pages(group, c.index)
			}
			if err == nil {
				fields[i], err = c.next(fields[i][:0])
			}
		}
		return err
	}
	for range t.file.RowGroups()[group].NumRows() {
		*record++
		if err := decode(t.stream, "Parquet", *record, next); err != nil {
			return err
		}
		if err := visit(Row{Fields: fields, Number: *record}); err != nil {
			return err
		}
	}
	return nil
}

// A cursor walks down one column of a row group.
type cursor struct {
	index  int
	print  printer
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader // of the page
	buffer [256]parquet.Value
	unread []parquet.Value
}

// refill reads more values, from the next page if need be.
func (c *cursor) refill() (err error) {
	if c.values != nil {
		n, err := c.values.ReadValues(c.buffer[:])
		if c.unread = c.buffer[:n]; n > 0 {
			return nil
		} else if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	parquet.Release(c.page)
	if c.page, err = c.pages.ReadPage(); errors.Is(err, io.EOF) {
		return errors.New("a column ends before its last row")
	} else if err == nil {
		c.values = c.page.Values()
	}
	return err
}

func (c *cursor) next(text []byte) ([]byte, error) {
	for len(c.unread) == 0 {
		if err := c.refill(); err != nil {
			return nil, err
		}
	}
	value := c.unread[0]
	if c.unread = c.unread[1:]; value.IsNull() {
		return text, nil
	}
	return c.print(text, value), nil
}

func (c *cursor) close() {
	if c.pages != nil {
		_ = c.pages.Close()
	}
	c.pages, c.page, c.values, c.unread = nil, nil, nil, nil
}

// A printer appends a value as text.
type printer func([]byte, parquet.Value) []byte

// printerOf returns nil for a type that is neither text nor a number.
func (t *parquetTable) printerOf(leaf *parquet.Column) printer {
	of, logical := leaf.Type(), t.leaves[leaf.Index()].LogicalType.Value // the library drops some, such as Float16
	if of.LogicalType() != nil {
		logical = of.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.DecimalType:
		return decimalPrinter(logical.Scale)
	case *format.UUIDType:
		return func(text []byte, v parquet.Value) []byte { return numtext.AppendUUID(text, v.ByteArray()) }
	case *format.Float16Type:
		return func(text []byte, v parquet.Value) []byte {
			return numtext.AppendFloat(text, numtext.HalfFloat(binary.LittleEndian.Uint16(v.ByteArray())), 32)
		}
	case *format.IntType:
		if !logical.IsSigned && of.Kind() == parquet.Int32 {
			return func(text []byte, v parquet.Value) []byte { return strconv.AppendUint(text, uint64(v.Uint32()), 10) }
		} else if !logical.IsSigned {
			return func(text []byte, v parquet.Value) []byte { return strconv.AppendUint(text, v.Uint64(), 10) }
		}
	case nil, *format.StringType, *format.EnumType, *format.NullType:
	default:
		return nil
	}
	return plainPrinters[of.Kind()]
}

var plainPrinters = map[parquet.Kind]printer{
	parquet.Int32:             func(text []byte, v parquet.Value) []byte { return strconv.AppendInt(text, int64(v.Int32()), 10) },
	parquet.Int64:             func(text []byte, v parquet.Value) []byte { return strconv.AppendInt(text, v.Int64(), 10) },
	parquet.Float:             func(text []byte, v parquet.Value) []byte { return numtext.AppendFloat(text, float64(v.Float()), 32) },
	parquet.Double:            func(text []byte, v parquet.Value) []byte { return numtext.AppendFloat(text, v.Double(), 64) },
	parquet.ByteArray:         func(text []byte, v parquet.Value) []byte { return append(text, v.ByteArray()...) },
	parquet.FixedLenByteArray: func(text []byte, v parquet.Value) []byte { return append(text, v.ByteArray()...) },
}

// decimalPrinter reads a count of 10^-scale: an integer, or bytes in two's complement.
func decimalPrinter(scale int32) printer {
	if scale < 0 || scale > numtext.MaxScale {
		return nil
	}
	return func(text []byte, v parquet.Value) []byte {
		switch v.Kind() {
		case parquet.Int32:
			return numtext.AppendDecimal(text, big.NewInt(int64(v.Int32())), int(scale))
		case parquet.Int64:
			return numtext.AppendDecimal(text, big.NewInt(v.Int64()), int(scale))
		}
		return numtext.AppendDecimal(text, numtext.TwosComplement(v.ByteArray()), int(scale))
	}
}
