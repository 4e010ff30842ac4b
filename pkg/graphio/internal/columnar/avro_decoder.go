package columnar

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/numtext"
)

// A selection marks the values of a record that go into a row. Nil marks none.
type selection struct {
	// fields holds the selection within each field of a record.
	fields []*selection
	// place is where in the row a single value goes.
	place int
}

func (s *selection) add(path []int, place int) {
	for _, field := range path {
		for len(s.fields) <= field {
			s.fields = append(s.fields, nil)
		}
		if s.fields[field] == nil {
			s.fields[field] = &selection{}
		}
		s = s.fields[field]
	}
	s.place = place
}

func (s *selection) field(i int) *selection {
	if s == nil || i >= len(s.fields) {
		return nil
	}
	return s.fields[i]
}

// An avroDecoder prints the wanted values of each record in a block, and passes over the others.
type avroDecoder struct {
	data   []byte
	wanted *selection
	fields [][]byte
	failed bool
}

func (d *avroDecoder) fail() { d.data, d.failed = nil, true }

func (d *avroDecoder) readRecord(of *avroType) {
	for i := range d.fields {
		d.fields[i] = d.fields[i][:0]
	}
	d.read(of, d.wanted)
}

func (d *avroDecoder) long() int64 {
	value, size := binary.Varint(d.data)
	if size <= 0 {
		d.fail()
		return 0
	}
	d.data = d.data[size:]
	return value
}

func (d *avroDecoder) take(size int64) []byte {
	if size < 0 || size > int64(len(d.data)) {
		d.fail()
		return nil
	}
	taken := d.data[:size]
	d.data = d.data[size:]
	return taken
}

// choice reads which of count symbols or branches a value is.
func (d *avroDecoder) choice(count int) (int64, bool) {
	index := d.long()
	if index < 0 || index >= int64(count) {
		d.fail()
	}
	return index, !d.failed
}

func (d *avroDecoder) read(of *avroType, wanted *selection) {
	switch of.kind {
	case avroNull:
	case avroRecord:
		for i, field := range of.members {
			d.read(field, wanted.field(i))
		}
	case avroUnion:
		if branch, ok := d.choice(len(of.members)); ok {
			d.read(of.members[branch], wanted)
		}
	case avroArray, avroMap:
		d.skipItems(of)
	case avroEnum:
		if symbol, ok := d.choice(len(of.names)); ok && wanted != nil {
			d.fields[wanted.place] = append(d.fields[wanted.place], of.names[symbol]...)
		}
	case avroLong:
		if value := d.long(); wanted != nil {
			d.fields[wanted.place] = strconv.AppendInt(d.fields[wanted.place], value, 10)
		}
	default:
		if value := d.take(d.sizeOf(of)); wanted != nil && !d.failed {
			d.fields[wanted.place] = of.appendBytes(d.fields[wanted.place], value)
		}
	}
}

func (d *avroDecoder) sizeOf(of *avroType) int64 {
	switch of.kind {
	case avroBoolean:
		return 1
	case avroFloat:
		return 4
	case avroDouble:
		return 8
	case avroFixed:
		return int64(of.size)
	}
	return d.long()
}

func (t *avroType) appendBytes(text, value []byte) []byte {
	switch {
	case t.kind == avroFloat:
		return numtext.AppendFloat(text, float64(math.Float32frombits(binary.LittleEndian.Uint32(value))), 32)
	case t.kind == avroDouble:
		return numtext.AppendFloat(text, math.Float64frombits(binary.LittleEndian.Uint64(value)), 64)
	case t.logical == "decimal":
		return numtext.AppendDecimal(text, numtext.TwosComplement(value), t.scale)
	case t.logical == "uuid" && t.kind == avroFixed && len(value) == 16:
		return numtext.AppendUUID(text, value)
	}
	return append(text, value...)
}

// skipItems passes over the runs of an array or map. A negative count means that the run's size follows.
func (d *avroDecoder) skipItems(of *avroType) {
	for count := d.long(); count != 0; count = d.long() {
		if count < 0 {
			d.take(d.long())
		}
		for ; count > 0; count-- {
			left := len(d.data)
			if of.kind == avroMap {
				d.take(d.long())
			}
			if d.read(of.members[0], nil); len(d.data) == left { // the items take no bytes, or there are none left
				break
			}
		}
	}
}
