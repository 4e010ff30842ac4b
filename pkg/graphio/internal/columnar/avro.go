package columnar

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/linkedin/goavro/v2"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// limitAvro lowers what goavro allocates on a block's word, from 2 GiB. Writers
// make blocks of 16 KiB to a few MiB.
var limitAvro = sync.OnceFunc(func() {
	goavro.MaxBlockSize = min(goavro.MaxBlockSize, 128*bytesize.MiB)
	goavro.MaxBlockCount = min(goavro.MaxBlockCount, 1<<22)
})

type avroTable struct {
	stream *files.Stream
	reader *goavro.OCFReader
	fields []avroField
}

type avroField struct {
	Name string
	Type any
}

// OpenAvro reads the header of a container of records.
func OpenAvro(stream *files.Stream) (Table, error) {
	limitAvro()
	t := &avroTable{stream: stream}
	codec := ""
	err := decode(stream, "Avro", 0, func() (err error) {
		if t.reader, err = goavro.NewOCFReader(bufio.NewReader(stream)); err != nil {
			_, codec, _ = strings.Cut(err.Error(), "from avro.codec: ")
		}
		return err
	})
	if codec != "" {
		return nil, stream.Locate(fmt.Errorf("the Avro codec %.40s is not supported; write the file with null, deflate or snappy", codec), 0)
	}
	if err != nil {
		return nil, err
	}
	var record struct{ Fields []avroField }
	var schema any
	text := t.reader.MetaData()["avro.schema"]
	if json.Unmarshal(text, &record) != nil || len(record.Fields) == 0 || json.Unmarshal(text, &schema) != nil {
		return nil, stream.Locate(errors.New("the Avro schema is no record with fields; write a record for each row"), 0)
	}
	if isRecursive(schema, nil) {
		return nil, stream.Locate(errors.New("the Avro schema holds itself, so records could nest without end; write flat records"), 0)
	}
	t.fields = record.Fields
	return t, nil
}

// isRecursive reports whether a type refers to one of the records around it.
func isRecursive(schema any, around []string) bool {
	shortName := func(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }
	switch schema := schema.(type) {
	case string:
		return slices.Contains(around, shortName(schema))
	case []any:
		return slices.ContainsFunc(schema, func(member any) bool { return isRecursive(member, around) })
	case map[string]any:
		if name, ok := schema["name"].(string); ok && schema["fields"] != nil {
			return isRecursive(schema["fields"], append(around, shortName(name)))
		}
		return isRecursive([]any{schema["type"], schema["items"], schema["values"]}, around)
	}
	return false
}

func (t *avroTable) Names() []string {
	var names []string
	for _, field := range t.fields {
		names = append(names, field.Name)
	}
	return names
}

func (t *avroTable) Each(columns []int, visit func([][]byte, int64) error) error {
	fields := make([][]byte, len(columns))
	for record := int64(1); ; record++ {
		var datum any
		err := decode(t.stream, "Avro", record, func() (err error) {
			if !t.reader.Scan() {
				return t.reader.Err()
			}
			datum, err = t.reader.Read()
			return err
		})
		values, more := datum.(map[string]any)
		if err != nil || !more {
			return err
		}
		for i, column := range columns {
			var ok bool
			if fields[i], ok = t.fields[column].appendText(fields[i][:0], values); !ok {
				return unsupportedColumn(t.stream, t.fields[column].Name)
			}
		}
		if err := visit(fields, record); err != nil {
			return err
		}
	}
}

func (f avroField) appendText(text []byte, record map[string]any) ([]byte, bool) {
	value := record[f.Name]
	if _, union := f.Type.([]any); union {
		branches, _ := value.(map[string]any) // goavro wraps the value under its type's name
		for _, branch := range branches {
			value = branch
		}
	}
	switch value := value.(type) {
	case nil:
		return text, true
	case string:
		return append(text, value...), true
	case []byte:
		return append(text, value...), true
	case int32:
		return strconv.AppendInt(text, int64(value), 10), true
	case int64:
		return strconv.AppendInt(text, value, 10), true
	case float32:
		return appendFloat(text, float64(value), 32), true
	case float64:
		return appendFloat(text, value, 64), true
	case *big.Rat:
		return appendDecimal(text, value), true
	}
	return text, false
}
