package source

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// A dimacsHeader is the line "p PROBLEM VERTICES EDGES".
type dimacsHeader struct {
	line            int64
	problem         string
	vertices, edges int64
}

func isDimacsComment(row []byte) bool {
	word, _ := nextWord(row)
	return isBlankOrComment(row) || word[0] == 'c'
}

// readDimacsHeader reads rows up to and with the header.
func readDimacsHeader(rows *files.Rows) (h dimacsHeader, found bool) {
	row, ok := rows.Next()
	for ok && isDimacsComment(row) {
		row, ok = rows.Next()
	}
	words := bytes.Fields(row)
	if len(words) < 4 || string(words[0]) != "p" || isNumber(words[1]) {
		return h, false
	}
	h.line, h.problem = rows.Line, strings.ToLower(string(words[1]))
	h.vertices, found = natural(words[2])
	h.edges, ok = natural(words[3])
	return h, found && ok && h.vertices <= graph.MaxVertices && h.edges < 1<<60
}

// isDimacs tells the header from an edge such as "p q 1 2" by the problem's name, or by the next line.
func isDimacs(stream *files.Stream) bool {
	rows := files.NewRows(stream.HeadLines(), 0, nil)
	h, found := readDimacsHeader(&rows)
	if !found {
		return false
	}
	row, _ := rows.Next()
	kind, rest := nextWord(row)
	end, _ := nextWord(rest)
	return slices.Contains(strings.Fields("edge edges col sp max min asn tw td ds cep ocr cnf wcnf hs"), h.problem) || len(kind) == 1 && isNumber(end)
}

func inspectDimacs(s *Source, _ *inputFile, stream *files.Stream) error {
	rows := files.NewRows(stream.HeadLines(), 0, nil)
	h, found := readDimacsHeader(&rows)
	switch {
	case !found:
		return stream.Locate(errors.New("there is no line \"p PROBLEM VERTICES EDGES\" at the top; add it, or name another format with --format"), rows.Line)
	case slices.Contains([]string{"cnf", "wcnf", "hs", "htd", "ocr"}, h.problem):
		return fault.At(stream.Name(), h.line, "the DIMACS problem %s is a formula, a hypergraph or a drawing, and no plain graph; write its edges as pairs", fault.Quote(h.problem))
	}
	values := 1 // all but the colouring and clique files have them
	if strings.HasPrefix(h.problem, "edge") || h.problem == "col" {
		values = 0
	}
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		if ends, isEdge := dimacsEdge(row); isEdge {
			values = len(bytes.Fields(ends)) - 2
			break
		}
	}
	if h.problem == "min" || values > 1 {
		s.note("ignored the numbers after the ends, such as bounds and costs")
	} else {
		s.weighted = values == 1 && !s.options.Unweighted
	}
	s.dimacs = h
	s.fact("problem " + fault.Quote(h.problem))
	return nil
}

// dimacsEdge cuts the letter off "a 1 2 7" or "e 1 2". PACE's files have none.
func dimacsEdge(row []byte) (ends []byte, isEdge bool) {
	kind, rest := nextWord(row)
	if string(kind) == "a" || string(kind) == "e" {
		return rest, true
	}
	_, isEdge = natural(kind)
	return row, isEdge
}

func readDimacs(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	h, n := &s.dimacs, &numbered{Source: s, stream: stream, emit: emit}
	err := stream.Blocks(nil, files.MaxRow).Each(func(row []byte, line int64) error {
		if line <= h.line || isDimacsComment(row) {
			return nil
		}
		ends, isEdge := dimacsEdge(row)
		if kind, _ := nextWord(row); !isEdge && len(kind) == 1 && bytes.ContainsAny(kind, "nvdx") {
			s.note("ignored the lines that start with %s, which describe vertices", fault.Quote(kind))
			return nil
		} else if !isEdge {
			return s.reject(stream, line, fmt.Errorf("found %s where DIMACS has a line that starts with a, e, n or c; mend it, or pass --skip-bad-lines", fault.Quote(row)))
		}
		from, to, rest, problem := nextEnds(ends, h.vertices)
		weight := 1.0
		if word, _ := nextWord(rest); problem == nil && s.weighted {
			weight, problem = s.value(word)
		}
		if problem != nil {
			return s.reject(stream, line, problem)
		}
		return n.edge(from, to, weight)
	})
	// Many files list each edge from both ends, and count it once or twice.
	if listed := n.entries; err == nil && s.skipped == 0 && listed != h.edges && listed != 2*h.edges && 2*listed != h.edges {
		err = s.miscount(stream, h.line, "the header promises %d edges, but %d follow", h.edges, listed)
	}
	if err != nil {
		return err
	}
	return n.declareAll(h.vertices, h.line)
}
