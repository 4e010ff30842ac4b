package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// A gmlScanner cuts GML into brackets, words and strings.
type gmlScanner struct {
	in   *bufio.Reader
	line int64
	last byte
	text []byte // of the last token
}

func (s *gmlScanner) read() (byte, error) {
	c, err := s.in.ReadByte()
	if c == '\r' || c == '\n' && s.last != '\r' {
		s.line++
	}
	s.last = c
	return c, err
}

// next reads a token and returns its kind: '[', ']', '"' or 'w' for a word.
func (s *gmlScanner) next() (kind byte, err error) {
	c, err := s.read()
	for inComment := false; err == nil && (c <= ' ' || c == '#' || inComment); c, err = s.read() {
		inComment = c == '#' || inComment && c != '\n' && c != '\r'
	}
	s.text = append(s.text[:0], c)
	switch {
	case err != nil, c == '[', c == ']':
		return c, err
	case c == '"':
		return c, s.quoted()
	}
	for err = s.checkLength(); err == nil; err = s.checkLength() {
		ahead, err := s.in.Peek(1)
		if errors.Is(err, io.EOF) || err == nil && (ahead[0] <= ' ' || ahead[0] == '[' || ahead[0] == ']' || ahead[0] == '"') {
			break
		} else if err != nil {
			return 0, err
		}
		c, _ = s.read()
		s.text = append(s.text, c)
	}
	return 'w', err
}

func (s *gmlScanner) quoted() error {
	for s.text = s.text[:0]; s.checkLength() == nil; {
		switch c, err := s.read(); {
		case errors.Is(err, io.EOF):
			return errGMLEnds
		case err != nil || c == '"':
			return err
		default:
			s.text = append(s.text, c)
		}
	}
	return s.checkLength()
}

func (s *gmlScanner) checkLength() error {
	if len(s.text) > files.MaxRow {
		return fmt.Errorf("a value is longer than the limit of %s; check the quotes above", bytesize.Format(files.MaxRow))
	}
	return nil
}
