package source

import (
	"cmp"
	"encoding/xml"
	"regexp"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

var gexfStart = regexp.MustCompile(`^(?s)(\s*(<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>))*\s*<(\w+:)?gexf[\s>/]`)

func isGEXF(stream *files.Stream) bool {
	return gexfStart.Match(stream.Head[:min(len(stream.Head), 8192)])
}

// A gexfReader follows the open tags. Nodes within nodes count like any other.
type gexfReader struct {
	*declarations
	open       []string
	graphs     int
	current    element         // the open edge
	nodeID     string          // of the last node
	ofEdges    bool            // the attributes being declared are those of edges
	weightKeys map[string]bool // the attributes that are titled "weight"
}

func readGEXF(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	g := gexfReader{declarations: newDeclarations(s, stream, emit), open: []string{""}, weightKeys: map[string]bool{"weight": true}}
	if err := s.walkXML(stream, "gexf", &g); err != nil {
		return err
	}
	return g.close()
}

func (g *gexfReader) start(tag xml.StartElement, line int64) error {
	g.open = append(g.open, tag.Name.Local)
	switch g.innermost() {
	case "gexf/graph":
		if g.graphs++; g.graphs > 1 {
			return fault.At(g.stream.Name(), line, "a second graph starts here; keep one in the file")
		}
		if attribute(tag, "mode") == "dynamic" {
			g.note("the graph changes over time; all its nodes and edges are read, each with its last weight")
		}
	case "graph/attributes":
		g.ofEdges = attribute(tag, "class") == "edge"
	case "attributes/attribute":
		if g.ofEdges {
			g.weightKeys[attribute(tag, "id")] = strings.EqualFold(attribute(tag, "title"), "weight")
		}
	case "nodes/node":
		g.nodeID = attribute(tag, "id")
		return g.node(element{line: line, id: g.nodeID, label: attribute(tag, "label")})
	case "node/position":
		g.tellPlace(cmp.Or(g.labels[g.nodeID], g.nodeID), [2]string{attribute(tag, "x"), attribute(tag, "y")})
	case "edges/edge":
		weight := attribute(tag, "weight")
		g.current = element{line: line, source: attribute(tag, "source"), target: attribute(tag, "target"), weight: weight, hasWeight: weight != ""}
	case "attvalues/attvalue":
		if g.weightKeys[attribute(tag, "for")] {
			g.current.weight, g.current.hasWeight = attribute(tag, "value"), true
		}
	}
	return nil
}

// innermost names the last open tag after its parent.
func (g *gexfReader) innermost() string { return g.open[len(g.open)-2] + "/" + g.open[len(g.open)-1] }

func (*gexfReader) characters([]byte) {}

func (g *gexfReader) end() error {
	closed := g.innermost()
	if g.open = g.open[:len(g.open)-1]; closed == "edges/edge" {
		return g.edge(g.current)
	}
	return nil
}
