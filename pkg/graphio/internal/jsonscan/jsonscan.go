// Package jsonscan takes JSON apart without building maps: a stream value by
// value, and a value that has been checked into its members.
package jsonscan

import (
	"bytes"
	"encoding/json"
	"iter"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/numtext"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// Members are listed down to this many levels.
const maxNesting = 4

// Leaves yields the members of a valid object that are no objects themselves,
// each under a name such as "src.id". The items of an array come under the name
// "", as does a single value. A name is valid only until the next.
func Leaves(value []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(name, value []byte) bool) {
		if value = bytes.TrimSpace(value); value[0] == '{' || value[0] == '[' {
			leaves(make([]byte, 0, 64), value, 1, yield)
		} else {
			yield(nil, value)
		}
	}
}

func leaves(prefix, text []byte, depth int, yield func(name, value []byte) bool) bool {
	isObject := text[0] == '{'
	for text = skipGap(text[1:]); len(text) > 1; {
		var value []byte
		name := prefix
		if value, text = cutValue(text); isObject {
			name = AppendText(name, value)
			value, text = cutValue(text)
		}
		if isObject && value[0] == '{' && depth < maxNesting {
			if !leaves(append(name, '.'), value, depth+1, yield) {
				return false
			}
		} else if !yield(name, value) {
			return false
		}
	}
	return true
}

func skipGap(text []byte) []byte {
	for len(text) > 0 && (text[0] <= ' ' || text[0] == ',' || text[0] == ':') {
		text = text[1:]
	}
	return text
}

// cutValue cuts the first value off the inside of a valid object or array.
func cutValue(text []byte) (value, rest []byte) {
	depth, end := 0, 0
	for ; ; end++ {
		switch c := text[end]; {
		case c == '"':
			for end++; text[end] != '"'; end++ {
				if text[end] == '\\' {
					end++
				}
			}
		case c == '{' || c == '[':
			depth++
		case depth > 0 && (c == '}' || c == ']'):
			depth--
		case depth == 0 && (c <= ' ' || c == ',' || c == ':' || c == '}' || c == ']'):
			return text[:end], skipGap(text[end:])
		}
	}
}

// IsScalar reports whether a value is a string, a number or null.
func IsScalar(value []byte) bool { return bytes.IndexByte([]byte("{[tf"), value[0]) < 0 }

// AppendText appends a scalar as text. Null is empty, and 7.0 is 7, as in Parquet.
func AppendText(text, value []byte) []byte {
	switch {
	case value[0] == 'n':
		return text
	case value[0] == '"' && bytes.IndexByte(value, '\\') < 0:
		return append(text, value[1:len(value)-1]...)
	case value[0] == '"':
		var decoded string
		value, _ = lines.UTF8(nil, value)
		_ = json.Unmarshal(value, &decoded) // the value has been checked
		return append(text, decoded...)
	case bytes.ContainsAny(value, ".eE"):
		if number, err := strconv.ParseFloat(string(value), 64); err == nil {
			return numtext.AppendFloat(text, number, 64)
		}
	}
	return append(text, value...)
}
