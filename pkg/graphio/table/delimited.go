package table

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/numeral"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

const flushSize = 64 << 10

// delimited writes TSV or CSV.
type delimited struct {
	ctx       context.Context
	out       io.Writer
	separator byte
	buffer    []byte
	guarded   int64
	// anyNumber spares the likes of -1.5 a guard. As ids they have always had one.
	anyNumber bool
}

func newDelimited(ctx context.Context, out io.Writer, separator byte) *delimited {
	return &delimited{ctx: ctx, out: out, separator: separator}
}

func newCSV(ctx context.Context, out io.Writer, columns []Column) (*delimited, error) {
	var header [][]byte
	for _, column := range columns {
		header = append(header, []byte(column.Name))
	}
	d := newDelimited(ctx, out, ',')
	return d, d.write(header)
}

func (d *delimited) write(fields [][]byte) error {
	for _, field := range fields {
		if d.separator == ',' && needsGuard(field) && (!d.anyNumber || !negativeNumber.Match(field)) {
			d.guarded++
			field = append([]byte{guard}, field...)
		}
		if d.needsQuotes(field) {
			d.buffer = AppendQuoted(d.buffer, field)
		} else {
			d.buffer = append(d.buffer, field...)
		}
		d.buffer = append(d.buffer, d.separator)
	}
	if d.buffer[len(d.buffer)-1] = '\n'; len(d.buffer) < flushSize {
		return nil
	}
	return d.flush()
}

// writeParts spells the rows of a TSV in waves, of a piece for each thread.
func (d *delimited) writeParts(appendID func([]byte, int32) []byte, parts []int32, threads int) error {
	const pieceRows, piecesPerThread = 1 << 13, 8
	// Each wave of pieces is written while the next is made.
	made, making := make([][]byte, piecesPerThread*max(threads, 1)), make([][]byte, piecesPerThread*max(threads, 1))
	err := d.flush()
	for first := 0; first < len(parts)+len(made)*pieceRows && err == nil; first += len(made) * pieceRows {
		parallel.Each(threads, 1+len(making), func(_, task int) {
			if task > 0 {
				lo := min(first+(task-1)*pieceRows, len(parts))
				making[task-1] = d.appendParts(making[task-1][:0], appendID, lo, parts[lo:min(lo+pieceRows, len(parts))])
				return
			}
			for i := 0; i < len(made) && len(made[i]) > 0 && err == nil; i++ {
				_, err = d.out.Write(made[i])
			}
		})
		made, making, err = making, made, cmp.Or(err, d.ctx.Err())
	}
	return err
}

// appendParts appends the rows of the vertices from first on.
func (d *delimited) appendParts(text []byte, appendID func([]byte, int32) []byte, first int, parts []int32) []byte {
	text = slices.Grow(text, 12*len(parts))
	for i, part := range parts {
		start := len(text)
		if text = appendID(text, int32(first+i)); d.needsQuotes(text[start:]) {
			text = AppendQuoted(text[:start], bytes.Clone(text[start:]))
		}
		text = append(numeral.Append(append(text, '\t'), int64(part)), '\n')
	}
	return text
}

// needsQuotes is as sparing in TSV as reading back allows, since most tools
// just cut its lines at tabs.
func (d *delimited) needsQuotes(field []byte) bool {
	if len(field) == 0 {
		return false
	}
	if field[0] == '"' || bytes.HasPrefix(field, []byte(lines.ByteOrderMark)) {
		return true
	}
	csv := d.separator == ','
	for _, c := range field {
		if c > ',' && c != ';' {
			continue
		}
		// Spreadsheets in many countries would cut a bare field at a semicolon.
		if c == '\t' || c == '\n' || c == '\r' || csv && (c == ',' || c == '"' || c == ';') {
			return true
		}
	}
	return csv && (field[0] == ' ' || field[len(field)-1] == ' ' || lines.HasMark(field) || lines.IsMissingWord(field))
}

// AppendQuoted appends text in quotes, with its own quotes doubled.
func AppendQuoted(buffer, text []byte) []byte {
	buffer = append(buffer, '"')
	for _, c := range text {
		if buffer = append(buffer, c); c == '"' {
			buffer = append(buffer, c)
		}
	}
	return append(buffer, '"')
}

func (d *delimited) flush() error {
	_, err := d.out.Write(d.buffer)
	d.buffer = d.buffer[:0]
	return err
}

func (d *delimited) close() error {
	if d.guarded > 0 {
		progress.Note(d.ctx, "ids that a spreadsheet would run as formulas (%d) have a ' in front in the csv; tsv, avro and parquet keep them exact", d.guarded)
	}
	return d.flush()
}

var negativeNumber = regexp.MustCompile(`^-(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// guard in front of a cell makes a spreadsheet take it for text.
const guard = '\''

// needsGuard recognises a formula, and one with guards in front already, so that
// taking one guard off always gives the id back. A negative integer is harmless.
func needsGuard(field []byte) bool {
	text := bytes.TrimLeft(bytes.TrimLeft(field, string(guard)), " ")
	if len(text) == 0 || text[0] == '-' && lines.IsInteger(text[1:]) {
		return false
	}
	return strings.IndexByte("=+-@\t\r\n", text[0]) >= 0
}

func unguard(field []byte) []byte {
	if len(field) > 0 && field[0] == guard && needsGuard(field) {
		return field[1:]
	}
	return field
}

// A partFile is what gpmetis writes: line i holds the part of vertex i.
type partFile struct {
	*delimited
	rows       int64
	renumbered bool
}

func newPartFile(ctx context.Context, out io.Writer) *partFile {
	return &partFile{delimited: newDelimited(ctx, out, '\t')}
}

func (p *partFile) write(fields [][]byte) error {
	p.rows++
	if id, _ := lines.Integer(fields[0]); id != p.rows {
		p.renumbered = true
	}
	return p.delimited.write(fields[1:])
}

func (p *partFile) close() error {
	if p.renumbered {
		Metis.NoteOtherIDs(p.ctx, p.rows)
	}
	return p.delimited.close()
}
