package stream

import (
	"bytes"
	"strings"
)

// Streaming ends a field at a tab and a line at LF or CR, and drops a byte-order
// mark (which starts with 0xef) at the head of a file. Each byte of special is
// written as a backslash and its letter, 0xef only at the head of a field.
const (
	special = "\\\t\n\r\xef"
	letters = `\tnrb`
)

// AppendEscaped appends any text as one field, which Unescape restores.
func AppendEscaped(buffer, text []byte) []byte {
	for i, c := range text {
		if c == '\\' || c == '\t' || c == '\n' || c == '\r' || c == 0xef && i == 0 {
			buffer = append(buffer, '\\', letters[strings.IndexByte(special, c)])
		} else {
			buffer = append(buffer, c)
		}
	}
	return buffer
}

// Unescape restores the text of a field that Writer.Escaped wrote. The result
// is field itself if that has no escapes.
func Unescape(field []byte) []byte {
	if bytes.IndexByte(field, '\\') < 0 {
		return field
	}
	text := make([]byte, 0, len(field))
	for i := 0; i < len(field); i++ {
		c := field[i]
		if c == '\\' && i+1 < len(field) {
			if letter := strings.IndexByte(letters, field[i+1]); letter >= 0 {
				c = special[letter]
				i++
			}
		}
		text = append(text, c)
	}
	return text
}
