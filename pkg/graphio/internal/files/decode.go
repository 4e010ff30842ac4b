package files

import (
	"bytes"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// WithMark is the Encoding of UTF-8 that starts with a byte-order mark.
const WithMark = "UTF-8 with a byte-order mark"

// decode turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark.
// Windows-1252 cannot be told from the head, so parsers decide it byte by byte.
func (s *Stream) decode() error {
	if s.Arrays != nil || bytes.HasPrefix(s.Head, []byte("\x93NUMPY")) || bytes.HasPrefix(s.Head, []byte("Obj\x01")) || bytes.HasPrefix(s.Head, []byte("PAR1\x15")) {
		return nil // small numbers have their zeros where UTF-16 does
	}
	if name, wide := wideEncoding(s.Head); wide != nil {
		s.Encoding = name
		return s.start(wide.NewDecoder().Reader(s.content()))
	}
	if text, found := bytes.CutPrefix(s.Head, []byte(lines.ByteOrderMark)); found {
		s.Encoding, s.Head, s.unread = WithMark, text, text
	}
	return nil
}

func wideEncoding(head []byte) (string, encoding.Encoding) {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")), isASCIIInPairs(head, 1):
		return "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case isASCIIInPairs(head, 0):
		return "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return "", nil
}

// isASCIIInPairs recognises UTF-16 without a mark: separators and line ends put
// zeros on one side of the pairs of bytes, and text puts hardly any on the other.
func isASCIIInPairs(head []byte, high int) bool {
	pairs := min(len(head), 4096) / 2
	var zeros [2]int
	for i, c := range head[:2*pairs] {
		if c == 0 {
			zeros[i%2]++
		}
	}
	return zeros[high] > max(pairs/8, 1) && zeros[1-high] <= zeros[high]/16
}

// IsBinary reports whether the content has far more control characters than any text.
func (s *Stream) IsBinary() bool {
	head, controls := s.Head[:min(len(s.Head), 4096)], 0
	for _, c := range head {
		if c < ' ' && c != 1 && (c < '\t' || c > '\r') { // Hive separates fields with 1
			controls++
		}
	}
	return controls > 3 && controls > len(head)/20
}

// IsBlank reports whether the content is nothing but white space.
func (s *Stream) IsBlank() bool { return s.Whole && len(bytes.TrimSpace(s.Head)) == 0 }
