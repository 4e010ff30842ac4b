// Package columnar reads the tables that carry a schema, Avro containers and
// Parquet, as rows of text.
package columnar

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// A Table is an open file of records.
type Table interface {
	// Names lists the columns.
	Names() []string
	// Each visits some columns of every record, once. Records count from 1, a null
	// is empty, and the fields are valid only during the call.
	Each(columns []int, visit func(fields [][]byte, record int64) error) error
}

// IsAvro recognises an Avro container by its head.
func IsAvro(stream *files.Stream) bool { return bytes.HasPrefix(stream.Head, []byte("Obj\x01")) }

// IsParquet recognises Parquet by its head. PAR1 is also a gene, which text may start with.
func IsParquet(stream *files.Stream) bool {
	return bytes.HasPrefix(stream.Head, []byte("PAR1\x15")) || bytes.HasPrefix(stream.Head, []byte("PAR1")) && stream.IsBinary()
}

// decode runs a step of a library's decoder, and explains its failure. Some
// damage makes the libraries panic.
func decode(stream *files.Stream, format string, record int64, step func() error) (err error) {
	defer func() {
		if panicked := recover(); panicked != nil {
			err = fmt.Errorf("%v", panicked)
		}
		if err != nil {
			err = stream.Locate(fmt.Errorf("the %s data is cut short or corrupt (%s); copy or export the file again", format, fault.Quote(err.Error())), record)
		}
	}()
	return step()
}

func unsupportedColumn(stream *files.Stream, name string) error {
	return stream.Locate(fmt.Errorf("the column %s holds neither text nor numbers; choose others with --columns", fault.Quote(name)), 0)
}

// appendFloat prints 7.0 as 7, since pandas turns a column of integers with a
// gap into floats, and the gap, NaN, as nothing.
func appendFloat(text []byte, value float64, bits int) []byte {
	if math.IsNaN(value) {
		return text
	}
	return strconv.AppendFloat(text, value, 'f', -1, bits)
}

func appendDecimal(text []byte, value *big.Rat) []byte {
	places, _ := value.FloatPrec()
	return append(text, value.FloatString(places)...)
}
