package source

import (
	"bytes"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// nextWord cuts the first run of characters other than spaces and tabs off text.
func nextWord(text []byte) (word, rest []byte) {
	start := 0
	for start < len(text) && (text[start] == ' ' || text[start] == '\t') {
		start++
	}
	end := start
	for end < len(text) && text[end] != ' ' && text[end] != '\t' {
		end++
	}
	return text[start:end], text[end:]
}

// nextIndex cuts a number from 1 to last off text.
func nextIndex(text []byte, last int64) (index int64, rest []byte, err error) {
	word, rest := nextWord(text)
	index, ok := natural(word)
	if !ok || index < 1 || index > last {
		err = fmt.Errorf("found %s where a vertex from 1 to %d belongs; mend it or the header, or name another format with --format", fault.Quote(word), last)
	}
	return index, rest, err
}

// nextEnds cuts two numbers from 1 to last off text.
func nextEnds(text []byte, last int64) (from, to int64, rest []byte, err error) {
	if from, rest, err = nextIndex(text, last); err == nil {
		to, rest, err = nextIndex(rest, last)
	}
	return from, to, rest, err
}

// natural reads a whole number that is not negative, and may have leading zeros.
func natural(text []byte) (int64, bool) {
	for len(text) > 1 && text[0] == '0' {
		text = text[1:]
	}
	return lines.Integer(text)
}

func isNumber(word []byte) bool {
	_, ok := lines.Number(word, '.')
	return ok
}

// isZero reports whether every word of text is the number 0.
func isZero(text []byte) bool {
	for word, text := nextWord(text); len(word) > 0; word, text = nextWord(text) {
		if value, ok := lines.Number(word, '.'); !ok || value != 0 {
			return false
		}
	}
	return true
}

// isBlank allows for the Ctrl-Z with which DOS ends a file.
func isBlank(row []byte) bool { return len(bytes.TrimLeft(row, " \t\v\f\x1a")) == 0 }

// isComment goes beyond the formats' own %, since other tools write # too.
func isComment(row []byte) bool { return lines.HasMark(bytes.TrimLeft(row, " \t")) }

// cutComment drops a comment from the end of a line of numbers.
func cutComment(row []byte) []byte {
	for _, mark := range []byte("%#") {
		if at := bytes.IndexByte(row, mark); at >= 0 {
			row = row[:at]
		}
	}
	return row
}

func isBlankOrComment(row []byte) bool { return isBlank(row) || isComment(row) }

// utf8 returns text as UTF-8.
func (s *Source) utf8(text []byte) []byte {
	text, recoded := lines.UTF8(nil, text)
	if recoded {
		s.recoded()
	}
	return text
}
