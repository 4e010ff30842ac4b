package table

import (
	"archive/zip"
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"math"
	"os"
	"strconv"
	"unicode/utf8"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/npy"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// A spooledColumn waits in a temporary file, because an array starts with its
// length and the width of its texts.
type spooledColumn struct {
	Column
	file    *os.File
	out     *bufio.Writer
	rows    int64
	longest int // in characters
	hasText bool
}

func newSpooledColumn(column Column) (*spooledColumn, error) {
	file, err := os.CreateTemp("", "sunder-column-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // the open file lives on, and cannot be left behind
	return &spooledColumn{Column: column, file: file, out: bufio.NewWriter(file)}, nil
}

func (c *spooledColumn) add(value []byte) error {
	c.rows, c.longest = c.rows+1, max(c.longest, utf8.RuneCount(value))
	c.hasText = c.hasText || c.Kind == Text && !lines.IsInteger(value)
	_, err := c.out.Write(append(binary.AppendUvarint(c.out.AvailableBuffer(), uint64(len(value))), value...))
	return err
}

// typeCode makes integers of a column of text in which all values are.
func (c *spooledColumn) typeCode() string {
	switch {
	case c.hasText:
		return "<U" + strconv.Itoa(max(c.longest, 1))
	case c.Kind == Real:
		return "<f8"
	}
	return "<i8"
}

// writeValues writes what follows the array's header, and closes the temporary file.
func (c *spooledColumn) writeValues(to io.Writer) error {
	defer c.file.Close()
	err := c.out.Flush()
	in, out := bufio.NewReader(io.NewSectionReader(c.file, 0, math.MaxInt64)), bufio.NewWriter(to)
	var value, encoded []byte
	for row := int64(0); row < c.rows && err == nil; row++ {
		var length uint64
		if length, err = binary.ReadUvarint(in); err == nil {
			value = append(value[:0], make([]byte, length)...)
			_, err = io.ReadFull(in, value)
		}
		if err == nil {
			encoded, err = c.appendValue(encoded[:0], value)
			out.Write(encoded)
		}
	}
	return cmp.Or(err, out.Flush())
}

func (c *spooledColumn) appendValue(encoded, value []byte) ([]byte, error) {
	switch {
	case c.hasText:
		for _, r := range string(value) {
			encoded = binary.LittleEndian.AppendUint32(encoded, uint32(r))
		}
		return append(encoded, make([]byte, 4*max(c.longest, 1)-len(encoded))...), nil
	case c.Kind == Real:
		number, err := strconv.ParseFloat(string(value), 64)
		return binary.LittleEndian.AppendUint64(encoded, math.Float64bits(number)), err
	}
	number, err := strconv.ParseInt(string(value), 10, 64)
	return binary.LittleEndian.AppendUint64(encoded, uint64(number)), err
}

// An arrayFile is a .npy in which place i holds the part of vertex i, from 0.
type arrayFile struct {
	ctx        context.Context
	out        io.Writer
	values     *spooledColumn
	renumbered bool
}

func newArrayFile(ctx context.Context, out io.Writer, values Column) (*arrayFile, error) {
	spooled, err := newSpooledColumn(values)
	return &arrayFile{ctx: ctx, out: out, values: spooled}, err
}

// write takes a vertex and its value or, from Join, the value alone.
func (a *arrayFile) write(fields [][]byte) error {
	if id, ok := lines.Integer(fields[0]); len(fields) > 1 && (!ok || id != a.values.rows) {
		a.renumbered = true
	}
	return a.values.add(fields[len(fields)-1])
}

func (a *arrayFile) close() error {
	if a.renumbered {
		NPY.NoteOtherIDs(a.ctx, a.values.rows)
	}
	_, err := a.out.Write(npy.Header(a.values.typeCode(), a.values.rows))
	return cmp.Or(err, a.values.writeValues(a.out))
}

// An arrayArchive is a .npz with an array for each column.
type arrayArchive struct {
	out     io.Writer
	columns []*spooledColumn
}

func newArrayArchive(out io.Writer, columns []Column) (*arrayArchive, error) {
	a := &arrayArchive{out: out}
	for _, column := range columns {
		spooled, err := newSpooledColumn(column)
		if err != nil {
			return nil, err
		}
		a.columns = append(a.columns, spooled)
	}
	return a, nil
}

func (a *arrayArchive) write(fields [][]byte) (err error) {
	for i := 0; i < len(fields) && err == nil; i++ {
		err = a.columns[i].add(fields[i])
	}
	return err
}

func (a *arrayArchive) close() error {
	archive := zip.NewWriter(a.out)
	for _, column := range a.columns {
		out, err := npy.Add(archive, column.Name, column.typeCode(), column.rows)
		if err == nil {
			err = column.writeValues(out)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
