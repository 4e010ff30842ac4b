// Package intake hands the user's edges to the two mappers that read them.
//
// It serves Sunder's own binaries and is not a stable API.
package intake

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
)

// FormatFile names the side file that holds a Format as JSON.
const FormatFile = "format"

// A Format is what the driver found out about the mappers' input.
type Format struct {
	// Dialect is that of the user's own files. It is nil for lines that the
	// driver converted, with WriteRecord.
	Dialect  *lines.Dialect
	TwoSided bool
	Salt     uint64
}

// An Edge is a record of the input with the keys of its ids. If it only
// declares a vertex, To is nil and ToKey is FromKey.
type Edge struct {
	lines.Record
	FromKey, ToKey int64
}

// Each calls visit on every edge of the task's lines. A line that the dialect
// does not explain is counted as "bad_lines", since only the driver can say
// where it is. Run by hand, with no format file, the input is a plain edge list
// and such a line fails the task.
func Each(t *stream.Task, visit func(Edge)) error {
	format, byHand, err := readFormat()
	if err != nil {
		return err
	}
	keyed := func(record lines.Record) {
		edge := Edge{Record: record, FromKey: ident.Key(record.From, false, format.Salt)}
		if edge.ToKey = edge.FromKey; record.To != nil {
			edge.ToKey = ident.Key(record.To, format.TwoSided, format.Salt)
		}
		visit(edge)
	}
	if format.Dialect == nil {
		for t.In.Next() {
			keyed(readRecord(t.In))
		}
		return nil
	}
	parser := lines.NewParser(*format.Dialect)
	for t.In.Next() {
		records, err := parser.Parse(t.In.Line())
		switch {
		case err == nil:
			for _, record := range records {
				keyed(record)
			}
		case byHand:
			t.In.Fail("two ids")
		default:
			t.Count("bad_lines", 1)
		}
	}
	return nil
}

func readFormat() (format Format, byHand bool, err error) {
	text, err := os.ReadFile(FormatFile)
	if errors.Is(err, fs.ErrNotExist) {
		return Format{Dialect: &lines.Dialect{}}, true, nil
	}
	if err == nil {
		err = json.Unmarshal(text, &format)
	}
	if err != nil {
		return format, false, fmt.Errorf("reading the side file %s: %w", FormatFile, err)
	}
	return format, false, nil
}

// WriteRecord writes a converted line: "from<TAB>to<TAB>weight" with the ids
// escaped, or "from" alone to declare a vertex.
func WriteRecord(out *stream.Writer, record lines.Record) {
	if out.Escaped(record.From); record.To != nil {
		var digits [32]byte
		out.Tab().Escaped(record.To).Tab().Bytes(strconv.AppendFloat(digits[:0], record.Weight, 'g', -1, 64))
	}
	out.End()
}

func readRecord(in *stream.Reader) lines.Record {
	record := lines.Record{From: stream.Unescape(in.Field())}
	if in.More() {
		var err error
		record.To = stream.Unescape(in.Field())
		if record.Weight, err = strconv.ParseFloat(string(in.Field()), 64); err != nil {
			in.Fail("a weight")
		}
	}
	return record
}
