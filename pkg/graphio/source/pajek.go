package source

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

var pajekStart = regexp.MustCompile(`^(?i)(\s*%[^\r\n]*[\r\n])*(\s*\*network\s|(\s*[^\s*][^\r\n]*[\r\n]){0,` + strconv.Itoa(maxPajekTitles) + `}\s*\*vertices[ \t]+\d)`)

// So many lines above *Vertices may be a title.
const maxPajekTitles = 8

// pajekDrawing holds the words that may follow an edge's ends in place of a weight.
var pajekDrawing = strings.Fields("w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2")

func isPajek(stream *files.Stream) bool {
	return bytes.IndexByte(stream.Head, '*') >= 0 && pajekStart.Match(stream.Head)
}

// A pajekReader reads sections, each of which opens with a line such as "*Arcs".
type pajekReader struct {
	numbered
	section func(text []byte) error // reads one line of the current section
	line    int64

	vertices, header int64 // their number, and the line that gives it
	firstMode        int64 // in a two-mode network, the vertices of the first
	inProject        bool  // in a section of a .paj file that is no part of the network
	cells            int64 // read so far in a *Matrix
	labelled         map[string]bool
}

func readPajek(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	p := &pajekReader{numbered: numbered{Source: s, stream: stream, emit: emit}, cells: -1}
	titles := 0
	p.section = func(text []byte) error {
		if titles++; titles <= maxPajekTitles && isPajek(stream) {
			s.note("%s: took line %d, %s, for a title", stream.Name(), p.line, fault.Quote(text))
			return nil
		}
		return fault.At(stream.Name(), p.line, "found %s before any *Vertices; start with that line, or name another format with --format", fault.Quote(text))
	}
	err := stream.Blocks(nil, files.MaxList).Each(func(text []byte, line int64) error {
		p.line, text = line, bytes.TrimLeft(text, " \t")
		switch {
		case isBlankOrComment(text):
			return nil
		case text[0] == '*':
			return stream.Locate(p.open(text), line)
		}
		return p.section(text)
	})
	if err == nil {
		err = stream.Locate(p.closeMatrix(), p.line)
	}
	if err != nil {
		return err
	}
	return p.declareAll(p.vertices, p.header)
}

func (p *pajekReader) bad(problem error) error { return p.reject(p.stream, p.line, problem) }

// open starts the section that a line names.
func (p *pajekReader) open(text []byte) error {
	if err := p.closeMatrix(); err != nil {
		return err
	}
	word, rest := nextWord(text[1:])
	name, _, _ := strings.Cut(strings.ToLower(string(word)), ":")
	edges := map[string]func([]byte) error{"arcs": p.addEdge, "edges": p.addEdge, "arcslist": p.addList, "edgeslist": p.addList, "matrix": p.addCells}
	switch {
	case slices.Contains([]string{"partition", "vector", "permutation", "cluster", "hierarchy", "description"}, name):
		p.inProject, p.section = name != "description", func([]byte) error { return nil }
	case name == "vertices" && p.inProject:
	case (name == "network" || name == "vertices") && p.header != 0:
		return errors.New("a second network starts here; keep one in the file")
	case name == "network":
		p.inProject = false
	case name == "vertices":
		return p.openVertices(rest)
	case edges[name] == nil || p.header == 0:
		return fmt.Errorf("found the section %s; give *Vertices and then *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix", fault.Quote(text))
	case p.labels != nil && int64(len(p.labels)) < p.vertices:
		return errors.New("some vertices above have no label; give each one, or pass --ids number")
	default:
		if p.section = edges[name]; name == "matrix" {
			p.cells = 0
		}
	}
	return nil
}

func (p *pajekReader) openVertices(counts []byte) error {
	all, counts := nextWord(counts)
	first, _ := nextWord(counts)
	var ok bool
	p.firstMode, _ = natural(first)
	if p.vertices, ok = natural(all); !ok || p.vertices > graph.MaxVertices || p.firstMode > p.vertices {
		return fmt.Errorf("*Vertices is followed by %s; give their number, up to %d", fault.Quote(all), graph.MaxVertices)
	}
	if p.header, p.section = p.line, p.addVertex; p.options.IDs == "label" {
		p.labels, p.labelled = make(map[int64]string), make(map[string]bool)
	}
	return nil
}

// addVertex reads a number and a label. Coordinates and colours may follow.
func (p *pajekReader) addVertex(text []byte) error {
	vertex, text, problem := nextIndex(text, p.vertices)
	if problem != nil {
		return p.bad(problem)
	}
	defer p.tellPajekPlace(vertex, text) // once its label is known
	if p.entries++; p.labels == nil {
		return nil
	}
	label, _ := nextWord(text)
	if bytes.HasPrefix(label, []byte(`"`)) {
		_, text, _ = bytes.Cut(text, []byte(`"`))
		label, _, _ = bytes.Cut(text, []byte(`"`))
	}
	if label = p.utf8(label); lines.CheckID(label) != nil {
		return fault.At(p.stream.Name(), p.line, "vertex %d has no label, or one past %d bytes; give it one, or pass --ids number", vertex, lines.MaxID)
	}
	if _, again := p.labels[vertex]; again || p.labelled[string(label)] {
		return p.stream.Locate(errLabelTwice(label), p.line)
	}
	p.labels[vertex], p.labelled[string(label)] = string(label), true
	return nil
}

// addEdge reads "[relation:] from to [weight] [how to draw it]".
func (p *pajekReader) addEdge(text []byte) error {
	if word, rest := nextWord(text); bytes.HasSuffix(word, []byte(":")) {
		text = rest
	}
	from, to, text, problem := nextEnds(text, p.vertices)
	weight := 1.0
	word, _ := nextWord(text)
	if problem == nil && len(word) > 0 && word[0] != '[' && !p.options.Unweighted && !slices.Contains(pajekDrawing, strings.ToLower(string(word))) {
		weight, problem = lines.Weight(word, '.')
		p.weighted = true
	}
	if problem != nil {
		return p.bad(problem)
	}
	return p.edge(from, to, weight)
}

// addList reads a vertex and its neighbours.
func (p *pajekReader) addList(text []byte) error {
	var ends []int64
	for !isBlank(text) {
		vertex, rest, problem := nextIndex(text, p.vertices)
		if problem != nil {
			return p.bad(problem)
		}
		ends, text = append(ends, vertex), rest
	}
	for _, to := range ends[1:] {
		if err := p.edge(ends[0], to, 1); err != nil {
			return err
		}
	}
	return nil
}

// shape is that of a *Matrix. In a two-mode network, its columns are the second mode.
func (p *pajekReader) shape() (rows, columns int64) {
	if p.firstMode > 0 {
		return p.firstMode, p.vertices - p.firstMode
	}
	return p.vertices, p.vertices
}

// addCells reads cells of a matrix, row by row, however they are spread over lines.
func (p *pajekReader) addCells(text []byte) error {
	rows, columns := p.shape()
	for word, text := nextWord(text); len(word) > 0; word, text = nextWord(text) {
		cell := p.cells
		if p.cells++; cell >= rows*columns || isZero(word) {
			continue
		}
		weight, err := 1.0, error(nil)
		if !p.options.Unweighted || !isNumber(word) {
			weight, err = lines.Weight(word, '.')
		}
		if err != nil {
			err = p.bad(err)
		} else {
			p.weighted = p.weighted || weight != 1
			err = p.edge(cell/columns+1, p.firstMode+cell%columns+1, weight)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *pajekReader) closeMatrix() error {
	cells := p.cells
	p.cells = -1
	if rows, columns := p.shape(); cells >= 0 && cells != rows*columns {
		return fmt.Errorf("the *Matrix that ends here has %d cells, not %d by %d; check that the file is whole", cells, rows, columns)
	}
	return nil
}
