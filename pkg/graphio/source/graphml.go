package source

import (
	"encoding/xml"
	"errors"
	"regexp"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
)

var graphmlStart = regexp.MustCompile(`^\s*<(\?xml\s|graphml[\s>]|!--|!DOCTYPE graphml)`)

func isGraphML(stream *files.Stream) bool { return graphmlStart.Match(stream.Head) }

// A graphmlReader follows the open tags. Nested graphs count as part of the outer one.
type graphmlReader struct {
	*declarations
	open   []tag
	graphs int
	text   []byte // of the innermost tag, if that is wanted

	weightKeys, labelKeys map[string]bool
	axisKeys              map[string]string // the names of the keys that hold coordinates
	defaults              element           // what an edge is before its data
}

type tag struct {
	name, key string
	// wanted means that the tag's text is a weight, a label, or the coordinate named in key.
	wanted bool
	element
}

func readGraphML(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	// Neo4j uses keys that it does not declare.
	g := graphmlReader{declarations: newDeclarations(s, stream, emit), weightKeys: map[string]bool{"weight": true}, labelKeys: map[string]bool{}, axisKeys: map[string]string{}}
	if err := s.walkXML(stream, "graphml", &g); err != nil {
		return err
	}
	return g.close()
}

func (g *graphmlReader) characters(text []byte) {
	if g.open[len(g.open)-1].wanted && len(g.text) < files.MaxRow {
		g.text = append(g.text, text...)
	}
}

func (g *graphmlReader) start(start xml.StartElement, line int64) error {
	t := tag{name: start.Name.Local}
	var parent tag
	if len(g.open) > 0 {
		parent = g.open[len(g.open)-1]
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
		t.key = g.axisKeys[attribute(start, "key")]
		t.wanted = g.labelKeys[attribute(start, "key")] || t.key != ""
	case "ShapeNode/Geometry", "GenericNode/Geometry": // yEd's, inside a node's data
		if at := len(g.open) - 3; at >= 0 {
			g.open[at].place = [2]string{attribute(start, "x"), attribute(start, "y")}
		}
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
	} else if name != "" {
		delete(g.weightKeys, id)
	}
	if (name == "label" || name == "name") && of != "edge" {
		g.labelKeys[id] = true
	}
	if sniff.Axis(name) >= 0 {
		g.axisKeys[id] = name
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
	case t.wanted && t.key != "":
		g.open[len(g.open)-1].setCoordinate(t.key, g.text)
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
	if strings.TrimSpace(text) == "" {
		return
	}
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
