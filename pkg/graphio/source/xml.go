package source

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// The decoder refuses XML 1.1, which differs from 1.0 in nothing that a graph uses.
var xml11 = regexp.MustCompile(`^\s*<\?xml\s+version\s*=\s*["']1\.1`)

// An xmlVisitor gets the tags of a document from its root on, and the text inside them.
type xmlVisitor interface {
	start(tag xml.StartElement, line int64) error
	characters(text []byte)
	end() error
}

// walkXML reads a document whose root must have that name.
func (s *Source) walkXML(stream *files.Stream, root string, visitor xmlVisitor) error {
	if version := xml11.Find(stream.Head); version != nil {
		version[len(version)-1] = '0'
	}
	limit := files.NewTokenLimit(stream)
	decoder := xml.NewDecoder(limit)
	decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) { return s.recode(stream, name, in) }
	for depth := 0; ; limit.Reset() {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return stream.Locate(fmt.Errorf("the XML is broken (%.100s); check that the file is whole, and in the encoding that it declares", syntax.Msg), int64(line))
		}
		switch token := token.(type) {
		case nil:
			if errors.Is(err, io.EOF) {
				return nil
			}
			return stream.Locate(err, int64(line))
		case xml.StartElement:
			if depth++; depth == 1 && token.Name.Local != root {
				return fault.At(stream.Name(), int64(line), "this XML is %s, not %s; export the graph as GraphML, GEXF or CSV", fault.Quote(token.Name.Local), root)
			} else if depth > files.MaxDepth {
				return fault.At(stream.Name(), int64(line), "elements nest deeper than the limit of %d; check the closing tags", files.MaxDepth)
			}
			err = visitor.start(token, int64(line))
		case xml.EndElement:
			depth, err = depth-1, visitor.end()
		case xml.CharData:
			if depth > 0 {
				visitor.characters(token)
			}
		}
		if err != nil {
			return err
		}
	}
}

// recode honours the encoding that the XML declaration names.
func (s *Source) recode(stream *files.Stream, name string, in io.Reader) (io.Reader, error) {
	if stream.Encoding != "" || strings.HasPrefix(strings.ToUpper(name), "UTF") {
		return in, nil // the stream is UTF-8 by now
	}
	found := findEncoding(name)
	if found == nil {
		return nil, errors.New("this encoding is unknown; save the file as UTF-8")
	}
	s.fact(name)
	return found.NewDecoder().Reader(in), nil
}

// findEncoding knows the names of IANA and of browsers, and so most of Python's and Java's.
func findEncoding(name string) encoding.Encoding {
	name = strings.ToLower(name)
	bare := strings.NewReplacer("-", "", "_", "").Replace(name)
	aliases := map[string]string{"macroman": "macintosh", "cp932": "shift_jis", "ms932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "_", "-"), bare, aliases[bare]} {
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found
		}
		if found, err := htmlindex.Get(spelling); err == nil {
			return found
		}
	}
	return nil
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}
