package block

import (
	"bytes"
	"cmp"
	"os"
	"slices"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

// KeyFields is the number of fields by which blocks are shuffled: route, table and order.
const KeyFields = 3

// Split takes a line of a job's output apart. A report's line has no tag.
func Split(line *stream.Reader) (tag []byte, to int, order, rows []byte) {
	if tag = line.Field(); len(tag) == 0 {
		return nil, 0, nil, nil
	}
	return tag, int(line.Natural()), line.Field(), line.Rest()
}

// An Inbox holds all the blocks of one range, so that a reducer can read its tables in
// any order and more than once. What exceeds its memory goes to a nameless file.
type Inbox struct {
	// Range is the number of the range.
	Range int

	tables map[string][]stored
	memory int64
	held   int64
	file   *os.File
	size   int64
	err    error
}

// A stored block is in memory, or else in the file.
type stored struct {
	rows           []byte
	offset, length int64
}

// EachInbox calls visit for each range in a reducer's lines.
func EachInbox(lines *stream.Reader, memory int64, visit func(*Inbox) error) error {
	in := &Inbox{tables: map[string][]stored{}, memory: memory}
	defer in.close()
	finish := func() error {
		if len(in.tables) == 0 || in.err != nil || lines.Err() != nil {
			return in.err
		}
		err := visit(in)
		clear(in.tables)
		in.held, in.size = 0, 0
		return cmp.Or(in.err, err)
	}
	for lines.Next() {
		to, ok := stream.BucketOf(lines.Field())
		if !ok {
			lines.Fail("a route")
			break
		}
		if to != in.Range {
			if err := finish(); err != nil {
				return err
			}
		}
		in.Range = to
		table, _, rows := lines.Field(), lines.Field(), lines.Rest()
		in.add(string(table), rows)
	}
	return finish()
}

func (in *Inbox) add(table string, rows []byte) {
	block := stored{offset: in.size, length: int64(len(rows))}
	if in.held+block.length <= in.memory {
		block.rows, in.held = bytes.Clone(rows), in.held+block.length
	} else if in.open() {
		_, in.err = in.file.WriteAt(rows, in.size)
		in.size += block.length
	}
	in.tables[table] = append(in.tables[table], block)
}

func (in *Inbox) open() bool {
	if in.file == nil && in.err == nil {
		if in.file, in.err = os.CreateTemp("", "sunder-inbox-"); in.err == nil {
			in.err = os.Remove(in.file.Name()) // so that no kill leaves it behind
		}
	}
	return in.err == nil
}

func (in *Inbox) close() {
	if in.file != nil {
		_ = in.file.Close()
	}
}

// Has reports whether the range got any row of the table.
func (in *Inbox) Has(table string) bool { return len(in.tables[table]) > 0 }

// Table reads a table from its first row.
func (in *Inbox) Table(name string) *Reader {
	blocks := in.tables[name]
	var buffer []byte
	return NewReader(func() ([]byte, bool) {
		if len(blocks) == 0 || in.err != nil {
			return nil, false
		}
		block := blocks[0]
		if blocks = blocks[1:]; block.rows != nil {
			return block.rows, true
		}
		buffer = slices.Grow(buffer[:0], int(block.length))[:block.length]
		_, in.err = in.file.ReadAt(buffer, block.offset)
		return buffer, in.err == nil
	}, in.Fail)
}

// Drop frees a table that will not be read again.
func (in *Inbox) Drop(name string) {
	if in.Has(name) {
		in.tables[name] = []stored{}
	}
}

// Fail keeps the first error, which fails the task.
func (in *Inbox) Fail(err error) { in.err = cmp.Or(in.err, err) }

// Err is the first error so far.
func (in *Inbox) Err() error { return in.err }

// ReadTagged reads the blocks of one tag from lines of a job's output, and keeps in *to the
// range of the block at hand.
func ReadTagged(lines *stream.Reader, tag string, to *int, fail func(error)) *Reader {
	return NewReader(func() ([]byte, bool) {
		for lines.Next() {
			if found, receiver, _, rows := Split(lines); string(found) == tag {
				*to = receiver
				return rows, true
			}
		}
		fail(lines.Err())
		return nil, false
	}, fail)
}
