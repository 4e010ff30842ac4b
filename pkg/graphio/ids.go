package graphio

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/numeral"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// IDs maps vertices to the user's ids and back. Ids that are plain integers come
// first, in numeric order, which keeps their locality. The others follow in the
// order in which the input first names them. It is safe for concurrent use.
type IDs struct {
	integers int
	numbers  []int64 // nil if the integers are first, first+1, ...
	first    int64
	texts    dictionary
}

// countedIDs are the ids 1..n.
func countedIDs(n int) *IDs { return &IDs{integers: n, first: 1} }

// Len is the number of vertices.
func (ids *IDs) Len() int { return ids.integers + ids.texts.len() }

// Numeric reports whether every id is a plain integer: no sign, no leading zero, below 2^63.
func (ids *IDs) Numeric() bool { return ids.texts.len() == 0 }

// Text is the id of v, as it was written.
func (ids *IDs) Text(v int32) string { return string(ids.Append(nil, v)) }

// Append appends the id of v to buffer.
func (ids *IDs) Append(buffer []byte, v int32) []byte {
	switch {
	case int(v) >= ids.integers:
		return append(buffer, ids.texts.text(int(v)-ids.integers)...)
	case ids.numbers == nil:
		return numeral.Append(buffer, ids.first+int64(v))
	}
	return numeral.Append(buffer, ids.numbers[v])
}

// Lookup finds the vertex that has an id.
func (ids *IDs) Lookup(id []byte) (v int32, found bool) {
	number, isInteger := lines.Integer(id)
	switch {
	case !isInteger:
		entry, found := ids.texts.lookup(id)
		return int32(ids.integers) + entry, found
	case ids.numbers == nil:
		return int32(number - ids.first), uint64(number-ids.first) < uint64(ids.integers)
	}
	at, found := slices.BinarySearch(ids.numbers, number)
	return int32(at), found
}
