package columnar

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// No database has decimals with more places than this.
const maxScale = 100

type parquetTable struct {
	stream *files.Stream
	file   *parquet.File
}

// OpenParquet reads the footer of a Parquet file.
func OpenParquet(stream *files.Stream) (Table, error) {
	content, size, err := stream.Seekable()
	if err != nil {
		return nil, stream.Locate(err, 0)
	}
	t := &parquetTable{stream: stream}
	return t, decode(stream, "Parquet", 0, func() (err error) {
		t.file, err = parquet.OpenFile(content, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(256<<10))
		return err
	})
}

func (t *parquetTable) Names() []string {
	var names []string
	for _, column := range t.file.Root().Columns() {
		names = append(names, column.Name())
	}
	return names
}

// Each reads only the columns that are asked for, a page of each at a time.
func (t *parquetTable) Each(columns []int, visit func([][]byte, int64) error) error {
	cursors := make([]cursor, len(columns))
	for i, at := range columns {
		column := t.file.Root().Columns()[at]
		if column.Leaf() && !column.Repeated() {
			cursors[i] = cursor{index: column.Index(), print: printerOf(column.Type())}
		}
		if cursors[i].print == nil {
			return unsupportedColumn(t.stream, column.Name())
		}
	}
	var record int64
	for _, group := range t.file.RowGroups() {
		if err := t.eachInGroup(group, cursors, &record, visit); err != nil {
			return err
		}
	}
	if record != t.file.NumRows() {
		return t.stream.Locate(fmt.Errorf("the Parquet footer promises %d rows, but there are %d; copy or export the file again", t.file.NumRows(), record), 0)
	}
	return nil
}

func (t *parquetTable) eachInGroup(group parquet.RowGroup, cursors []cursor, record *int64, visit func([][]byte, int64) error) error {
	defer func() {
		for i := range cursors {
			cursors[i].close()
		}
	}()
	fields := make([][]byte, len(cursors))
	next := func() (err error) {
		for i := 0; i < len(cursors) && err == nil; i++ {
			fields[i], err = cursors[i].next(group, fields[i][:0])
		}
		return err
	}
	for range group.NumRows() {
		*record++
		if err := decode(t.stream, "Parquet", *record, next); err != nil {
			return err
		}
		if err := visit(fields, *record); err != nil {
			return err
		}
	}
	return nil
}

// A cursor walks down one column of a row group.
type cursor struct {
	index  int
	print  printer
	reader parquet.ColumnChunkValueReader
	buffer [256]parquet.Value
	unread []parquet.Value
}

func (c *cursor) next(group parquet.RowGroup, text []byte) ([]byte, error) {
	if c.reader == nil {
		c.reader = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.index])
	}
	if len(c.unread) == 0 {
		n, err := c.reader.ReadValues(c.buffer[:])
		if errors.Is(err, io.EOF) {
			err = errors.New("a column ends before its last row")
		}
		if c.unread = c.buffer[:n]; n == 0 {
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
	if c.reader != nil {
		_ = c.reader.Close()
	}
	c.reader, c.unread = nil, nil
}

// A printer appends a value as text.
type printer func([]byte, parquet.Value) []byte

// printerOf returns nil for a type that is neither text nor a number.
func printerOf(of parquet.Type) printer {
	var logical format.LogicalTypeValue
	if of.LogicalType() != nil {
		logical = of.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.DecimalType:
		return decimalPrinter(logical.Scale)
	case *format.UUIDType:
		return func(text []byte, v parquet.Value) []byte {
			b := v.ByteArray()
			return fmt.Appendf(text, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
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
	parquet.Float:             func(text []byte, v parquet.Value) []byte { return appendFloat(text, float64(v.Float()), 32) },
	parquet.Double:            func(text []byte, v parquet.Value) []byte { return appendFloat(text, v.Double(), 64) },
	parquet.ByteArray:         func(text []byte, v parquet.Value) []byte { return append(text, v.ByteArray()...) },
	parquet.FixedLenByteArray: func(text []byte, v parquet.Value) []byte { return append(text, v.ByteArray()...) },
}

// decimalPrinter reads a count of 10^-scale: an integer, or bytes in two's complement.
func decimalPrinter(scale int32) printer {
	if scale < 0 || scale > maxScale {
		return nil
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return func(text []byte, v parquet.Value) []byte {
		count := new(big.Int)
		switch v.Kind() {
		case parquet.Int32:
			count.SetInt64(int64(v.Int32()))
		case parquet.Int64:
			count.SetInt64(v.Int64())
		default:
			b := v.ByteArray()
			if count.SetBytes(b); len(b) > 0 && b[0] >= 0x80 {
				count.Sub(count, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
			}
		}
		return appendDecimal(text, new(big.Rat).SetFrac(count, unit))
	}
}
