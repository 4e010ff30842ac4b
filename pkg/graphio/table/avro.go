package table

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"strconv"

	"github.com/linkedin/goavro/v2"
)

// Avro's usual block size.
const avroBlockSize = 64 << 10

var avroTypes = map[Kind]string{Text: "string", Integer: "long", Real: "double"}

type avroEncoder struct {
	container *goavro.OCFWriter
	columns   []Column
	block     []any
	size      int
}

func newAvro(out io.Writer, columns []Column) (*avroEncoder, error) {
	var fields []map[string]string
	for _, column := range columns {
		fields = append(fields, map[string]string{"name": column.Name, "type": avroTypes[column.Kind]})
	}
	schema, err := json.Marshal(map[string]any{"type": "record", "name": "Row", "namespace": "sunder", "fields": fields})
	if err != nil {
		return nil, err
	}
	// goavro orders the header's entries at random, and would draw the marker too,
	// so the header is ours: the same rows must give the same bytes.
	config := goavro.OCFConfig{Schema: string(schema), CompressionName: goavro.CompressionDeflateLabel, SyncMarker: avroMarker}
	blocks := &redirect{io.Discard}
	config.W = blocks
	container, err := goavro.NewOCFWriter(config)
	if err != nil {
		return nil, err
	}
	blocks.Writer = out
	_, err = out.Write(avroHeader("avro.codec", config.CompressionName, "avro.schema", config.Schema))
	return &avroEncoder{container: container, columns: columns}, err
}

// avroMarker ends each block. Any bytes will do that data is unlikely to hold.
var avroMarker = [16]byte{0x9b, 0x1e, 0xd4, 0x73, 0x0a, 0xc8, 0x5f, 0xe2, 0x36, 0xb1, 0x8d, 0x47, 0xf9, 0x6c, 0x25, 0xa0}

// A redirect writes to a writer that can be changed.
type redirect struct{ io.Writer }

// avroHeader is the magic number, a map of the given keys and values, and the marker.
func avroHeader(entries ...string) []byte {
	header := binary.AppendVarint([]byte("Obj\x01"), int64(len(entries)/2))
	for _, text := range entries {
		header = append(binary.AppendVarint(header, int64(len(text))), text...)
	}
	return append(append(header, 0), avroMarker[:]...)
}

func (a *avroEncoder) write(fields [][]byte) (err error) {
	record := make(map[string]any, len(fields))
	for i, column := range a.columns {
		switch text := string(fields[i]); column.Kind {
		case Text:
			record[column.Name] = text
		case Integer:
			record[column.Name], err = strconv.ParseInt(text, 10, 64)
		case Real:
			record[column.Name], err = strconv.ParseFloat(text, 64)
		}
		if err != nil {
			return err
		}
		a.size += len(fields[i]) + 1
	}
	if a.block = append(a.block, record); a.size < avroBlockSize {
		return nil
	}
	return a.close()
}

// close ends a block, after which a container is whole.
func (a *avroEncoder) close() error {
	block := a.block
	if a.block, a.size = a.block[:0], 0; len(block) == 0 {
		return nil
	}
	return a.container.Append(block)
}
