package source

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

var (
	xmlStart = regexp.MustCompile(`^\s*<(\?xml\s|graphml[\s>]|!--|!DOCTYPE graphml)`)

	errLongToken = fmt.Errorf("a tag or text is longer than the limit of %s; check that the file is GraphML", bytesize.Format(files.MaxRow))
)

func isXML(stream *files.Stream) bool { return xmlStart.Match(stream.Head) }

// A graphmlReader follows the open tags. Nested graphs count as part of the outer one.
type graphmlReader struct {
	*roster
	open   []tag
	graphs int
	text   []byte // of the innermost tag, if that is wanted

	weightKeys, labelKeys map[string]bool
	defaults              element // what an edge is before its data
}

type tag struct {
	name, key string
	// wanted means that the tag's text is a weight or a label.
	wanted bool
	element
}

func readGraphML(s *Source, _ *part, stream *files.Stream, emit func(Record) error) error {
	// Neo4j uses keys that it does not declare.
	g := graphmlReader{roster: newRoster(s, stream, emit), weightKeys: map[string]bool{"weight": true}, labelKeys: map[string]bool{}}
	limited := &tokenLimit{in: stream}
	decoder := xml.NewDecoder(limited)
	decoder.CharsetReader = g.recode
	for {
		limited.left = files.MaxRow
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return stream.Locate(fmt.Errorf("the XML is broken (%.100s); check that the file is whole, and in the encoding that it declares", syntax.Msg), int64(line))
		}
		switch token := token.(type) {
		case nil:
			if errors.Is(err, io.EOF) {
				return g.close()
			}
			return stream.Locate(err, int64(line))
		case xml.StartElement:
			err = g.start(token, int64(line))
		case xml.EndElement:
			err = g.end()
		case xml.CharData:
			if len(g.open) > 0 && g.open[len(g.open)-1].wanted && len(g.text) < files.MaxRow {
				g.text = append(g.text, token...)
			}
		}
		if err != nil {
			return err
		}
	}
}

// recode honours the encoding that the XML declaration names.
func (g *graphmlReader) recode(name string, in io.Reader) (io.Reader, error) {
	if upper := strings.ToUpper(name); g.stream.Encoding != "" || strings.HasPrefix(upper, "UTF") {
		return in, nil // the stream is UTF-8 by now
	}
	encoding, err := ianaindex.IANA.Encoding(name)
	if err != nil || encoding == nil {
		return nil, errors.New("this encoding is unknown; save the file as UTF-8")
	}
	g.fact(name)
	return encoding.NewDecoder().Reader(in), nil
}

func attribute(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

func (g *graphmlReader) start(start xml.StartElement, line int64) error {
	t := tag{name: start.Name.Local}
	var parent tag
	if len(g.open) > 0 {
		parent = g.open[len(g.open)-1]
	} else if t.name != "graphml" {
		return fault.At(g.stream.Name(), line, "this XML is %s, not graphml; export the graph as GraphML or CSV", fault.Quote(t.name))
	}
	if len(g.open) >= maxDepth {
		return fault.At(g.stream.Name(), line, "elements nest deeper than the limit of %d; check the closing tags", maxDepth)
	}
	var err error
	switch parent.name + "/" + t.name {
	case "graphml/key":
		t.key = g.declareKey(start)
	case "key/default":
		t.wanted = g.weightKeys[parent.key]
	case "graphml/graph":
		if g.graphs++; g.graphs > 1 {
			return fault.At(g.stream.Name(), line, "a second graph starts here; keep one in the file")
		}
	case "graph/node":
		t.element = element{line: line, id: attribute(start, "id")}
	case "graph/edge":
		t.element = g.defaults
		t.line, t.source, t.target = line, attribute(start, "source"), attribute(start, "target")
	case "graph/hyperedge":
		err = g.reject(g.stream, line, errors.New("a hyperedge is no edge between two vertices; replace it, or pass --skip-bad-lines"))
	case "edge/data":
		t.wanted = g.weightKeys[attribute(start, "key")]
	case "node/data":
		t.wanted = g.labelKeys[attribute(start, "key")]
	default:
		t.wanted = t.name == "NodeLabel" // yEd's
	}
	if g.open = append(g.open, t); t.wanted {
		g.text = g.text[:0]
	}
	return err
}

func (g *graphmlReader) declareKey(start xml.StartElement) string {
	id, name, of := attribute(start, "id"), strings.ToLower(attribute(start, "attr.name")), attribute(start, "for")
	if (name == "weight" || name == "edge weight") && of != "node" && of != "graph" {
		g.weightKeys[id] = true
	}
	if (name == "label" || name == "name") && of != "edge" {
		g.labelKeys[id] = true
	}
	if of == "node" || of == "graph" {
		return "" // its default is not an edge's
	}
	return id
}

func (g *graphmlReader) end() error {
	t := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	switch {
	case t.wanted:
		g.assign(string(g.text))
	case t.name == "node" && t.line != 0:
		return g.node(t.element)
	case t.name == "edge" && t.line != 0:
		return g.edge(t.element)
	}
	return nil
}

// assign gives a wanted text to the innermost key, edge or node.
func (g *graphmlReader) assign(text string) {
	for i := len(g.open) - 1; i >= 0; i-- {
		switch owner := &g.open[i]; owner.name {
		case "key":
			g.defaults.weight, g.defaults.hasWeight = strings.TrimSpace(text), true
		case "edge":
			owner.weight, owner.hasWeight = strings.TrimSpace(text), true
		case "node":
			if owner.label == "" {
				owner.label = text
			}
		default:
			continue
		}
		return
	}
}

// A tokenLimit stops the XML decoder, which would hold a token of any size.
type tokenLimit struct {
	in   io.Reader
	left int
}

func (l *tokenLimit) Read(buffer []byte) (int, error) {
	if l.left <= 0 {
		return 0, errLongToken
	}
	n, err := l.in.Read(buffer)
	l.left -= n
	return n, err
}
