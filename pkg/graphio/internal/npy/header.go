// Package npy reads and writes NumPy's arrays: a .npy file, or several in a zip.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// Magic starts a .npy file.
const Magic = "\x93NUMPY"

const (
	maxHeader = 1 << 20
	// maxItem is the most bytes in a value: the longest id, at four for each character.
	maxItem = 256 << 10
)

// The header is a Python dictionary with three keys.
var (
	plainType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([^'"]*)['"]`)
	recordType = regexp.MustCompile(`['"]descr['"]\s*:\s*\[(.*)\]`)
	fieldType  = regexp.MustCompile(`^\s*\(\s*'([^']*)'\s*,\s*'([^']*)'\s*\)\s*,?`)
	typeCode   = regexp.MustCompile(`^([<>|=]?)([a-zA-Z])(\d*)(\[\w+\])?$`)
	byColumn   = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*True`)
	shapeTuple = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)

	errCut = errors.New("the NumPy data is cut short or corrupt; copy or save the file again")
)

// An Array is the header of an array, and a way to its values.
type Array struct {
	// Name is the array's key in a .npz.
	Name  string
	Shape []int64
	// Refusal, if set, is why the values cannot be read.
	Refusal error

	fields   []field // one without a name, unless the items are records
	itemSize int64
	fortran  bool
	start    int64 // of the values
	open     Opener
}

// An Opener reads a .npy file from an offset on.
type Opener func(offset int64) (io.Reader, error)

// A field is one value in each item.
type field struct {
	name         string
	kind         byte // NumPy's letter: i, u, f, b, S, U and so on
	bigEndian    bool
	offset, size int64
}

// Open reads the header of a .npy file of that size.
func Open(open Opener, size int64) (*Array, error) {
	in, err := open(0)
	if err != nil {
		return nil, err
	}
	header, start, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	a := &Array{open: open, start: start, fortran: byColumn.MatchString(header)}
	shape := shapeTuple.FindStringSubmatch(header)
	if shape == nil {
		return nil, errCut
	}
	a.Refusal = a.parseType(header)
	sized := a.Refusal == nil    // or the items' size is unknown
	bytes := float64(a.itemSize) // as a float, the product cannot overflow
	for _, text := range strings.FieldsFunc(shape[1], func(r rune) bool { return r == ',' || r == ' ' || r == 'L' }) {
		length, err := strconv.ParseInt(text, 10, 64)
		if err != nil || length < 0 || length > size<<3 && sized {
			return nil, errCut
		}
		a.Shape, bytes = append(a.Shape, length), bytes*float64(length)
	}
	switch {
	case !sized:
	case bytes > float64(size-start):
		return nil, errCut
	case bytes < float64(size-start):
		return nil, errors.New("more data follows the NumPy array; save one array in a .npy, or several in a .npz")
	}
	return a, nil
}

// readHeader reads the magic, two bytes of version, and a text after its length.
func readHeader(in io.Reader) (header string, end int64, err error) {
	var start [len(Magic) + 2]byte
	if _, err := io.ReadFull(in, start[:]); err != nil || string(start[:len(Magic)]) != Magic {
		return "", 0, errCut
	}
	var length [4]byte
	width := len(length)
	if start[len(Magic)] == 1 {
		width = 2
	}
	if _, err := io.ReadFull(in, length[:width]); err != nil || binary.LittleEndian.Uint32(length[:]) > maxHeader {
		return "", 0, errCut
	}
	text := make([]byte, binary.LittleEndian.Uint32(length[:]))
	if _, err := io.ReadFull(in, text); err != nil {
		return "", 0, errCut
	}
	return string(text), int64(len(start) + width + len(text)), nil
}

func (a *Array) parseType(header string) error {
	if plain := plainType.FindStringSubmatch(header); plain != nil {
		return a.addField("", plain[1])
	}
	record := recordType.FindStringSubmatch(header)
	if record == nil || record[1] == "" {
		return errCut
	}
	for rest := record[1]; strings.TrimSpace(rest) != ""; {
		next := fieldType.FindStringSubmatch(rest)
		if next == nil {
			return errors.New("the NumPy records have nested fields; save plain columns")
		}
		if err := a.addField(next[1], next[2]); err != nil {
			return err
		}
		rest = rest[len(next[0]):]
	}
	return nil
}

func (a *Array) addField(name, code string) error {
	parts := typeCode.FindStringSubmatch(code)
	if parts != nil && parts[2] == "O" {
		return errors.New("the NumPy array holds pickled objects, which only Python can read; save it with astype(str) or astype(int)")
	}
	var size int64
	if parts != nil {
		if size, _ = strconv.ParseInt(parts[3], 10, 32); parts[2] == "U" {
			size *= 4
		}
	}
	if size < 1 || a.itemSize+size > maxItem {
		return fmt.Errorf("the NumPy array has the type %s; save numbers, or texts of up to %d characters", fault.Quote(code), maxItem/4)
	}
	a.fields = append(a.fields, field{name: name, kind: parts[2][0], bigEndian: parts[1] == ">", offset: a.itemSize, size: size})
	a.itemSize += size
	return nil
}

// Header starts a .npy file whose values follow row by row, each of a type such as "<i8".
func Header(typeCode string, shape ...int64) []byte {
	var lengths []string
	for _, length := range shape {
		lengths = append(lengths, strconv.FormatInt(length, 10)+",")
	}
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", typeCode, strings.Join(lengths, " "))
	const before, alignment = len(Magic) + 4, 64
	text += strings.Repeat(" ", alignment-1-(before+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(text))), text...)
}
