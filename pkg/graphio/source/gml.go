package source

import (
	"bufio"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

var (
	// Comments, or keys with plain values such as Creator, and then "graph [".
	gmlStart = regexp.MustCompile(`^(\s*(#[^\r\n]*[\r\n]|[A-Za-z]\w*[ \t]+("[^"]*"|[\d.]+)\s))*\s*graph\s*\[`)
	entity   = regexp.MustCompile(`&#?\w+;`)

	errGMLEnds = errors.New("the file ends inside a list or a string; check that it is whole")
)

func isGML(stream *files.Stream) bool {
	return gmlStart.Match(stream.Head)
}

// A gmlReader reads keys, each followed by a value or by a list in brackets.
type gmlReader struct {
	gmlScanner
	declarations *declarations
	path         []string // the keys of the open lists
	graphs       int
	current      element
	weighs       bool // current has a "weight", which goes before a "value"
}

func readGML(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	g := gmlReader{gmlScanner: gmlScanner{in: bufio.NewReaderSize(stream, 64<<10), line: 1}, declarations: newDeclarations(s, stream, emit)}
	for {
		finished, err := g.step()
		switch {
		case errors.Is(err, io.EOF) && g.graphs == 0:
			return fault.At(stream.Name(), 0, "there is no \"graph [\" in the file; check that it is GML, or name another format with --format")
		case errors.Is(err, io.EOF):
			return g.declarations.close()
		case err != nil:
			return stream.Locate(err, g.line)
		case finished == "node":
			err = g.declarations.node(g.current)
		case finished == "edge":
			err = g.declarations.edge(g.current)
		}
		if err != nil {
			return err
		}
	}
}

// inElement reports whether the innermost list is one of the graph's own, such as a node.
func (g *gmlReader) inElement() bool { return len(g.path) == 2 && g.path[0] == "graph" }

// step reads a key with its value, or a closing bracket. If that ends an
// element, it returns the element's key.
func (g *gmlReader) step() (finished string, err error) {
	kind, err := g.next()
	switch {
	case errors.Is(err, io.EOF) && len(g.path) > 0:
		return "", errGMLEnds
	case err != nil:
		return "", err
	case kind == ']' && len(g.path) > 0:
		if g.inElement() {
			finished = g.path[1]
		}
		g.path = g.path[:len(g.path)-1]
		return finished, nil
	case kind != 'w' || !isKeyStart(g.text[0]):
		return "", fmt.Errorf("found %s where GML has a key; check the brackets and quotes, or name another format with --format", fault.Quote(g.text))
	}
	key := strings.ToLower(string(g.text))
	switch kind, err = g.next(); {
	case errors.Is(err, io.EOF):
		return "", errGMLEnds
	case err != nil:
		return "", err
	case kind == ']':
		return "", fmt.Errorf("the key %s has no value; give it one", fault.Quote(key))
	case kind == '[':
		return "", g.open(key)
	case g.inElement():
		g.set(key)
	case len(g.path) == 3 && g.path[1] == "node" && g.path[2] == "graphics":
		g.current.setCoordinate(key, g.text)
	}
	return "", nil
}

func isKeyStart(c byte) bool { return c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }

func (g *gmlReader) open(key string) error {
	if g.path = append(g.path, key); len(g.path) > files.MaxDepth {
		return fmt.Errorf("lists nest deeper than the limit of %d; check the brackets", files.MaxDepth)
	}
	switch {
	case g.inElement():
		g.current, g.weighs = element{line: g.line}, false
	case len(g.path) == 1 && key == "graph":
		if g.graphs++; g.graphs > 1 {
			return errors.New("a second graph starts here; keep one in the file")
		}
	case len(g.path) == 1 && (key == "node" || key == "edge"):
		return fmt.Errorf("this %s lies outside the graph; check the brackets above", key)
	case len(g.path) == 3 && key == g.path[1] && (key == "node" || key == "edge"):
		return fmt.Errorf("this %s lies inside another; check the brackets above", key)
	}
	return nil
}

// set gives the current element the value that was just read.
func (g *gmlReader) set(key string) {
	e := &g.current
	var field *string
	switch {
	case key == "id":
		field = &e.id
	case key == "label" && g.declarations.labels != nil, key == "name" && g.declarations.labels != nil && e.label == "":
		field = &e.label
	case key == "source":
		field = &e.source
	case key == "target":
		field = &e.target
	case key == "value" && g.path[1] == "edge" && !isNumber(g.text):
		g.declarations.note("ignored the edges' values that are no numbers")
		return
	case key == "weight", key == "value" && !g.weighs:
		field, e.hasWeight, g.weighs = &e.weight, true, key == "weight"
	default:
		e.setCoordinate(key, g.text)
		return
	}
	if *field = string(g.declarations.utf8(g.text)); strings.Contains(*field, "&") {
		*field = entity.ReplaceAllStringFunc(*field, html.UnescapeString)
	}
}
