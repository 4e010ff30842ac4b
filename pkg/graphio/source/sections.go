package source

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// LGL and TGF have lines that start with # and are no comments, so both would pass for edge lists.

// isLGL recognises lines "# vertex", each above lines of a neighbour and perhaps a weight.
func isLGL(stream *files.Stream) bool {
	rows := files.NewRows(stream.HeadLines(), 0, nil)
	vertices, neighbours, lists := map[string]bool{}, map[string]bool{}, 0
	opened := false
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		switch words := bytes.Fields(row); {
		case len(words) == 0:
		case len(words) == 2 && string(words[0]) == "#":
			vertices[string(words[1])], opened = true, true
		case len(vertices) == 0 || len(words) > 2 || len(words) == 2 && !isNumber(words[1]):
			return false
		default:
			if neighbours[string(words[0])] = true; opened {
				lists, opened = lists+1, false
			}
		}
	}
	for vertex := range vertices {
		if neighbours[vertex] && lists > 1 {
			return true
		}
	}
	return false
}

func readLGL(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	var from []byte
	return stream.Blocks(nil, files.MaxRow).Each(func(row []byte, line int64) error {
		first, rest := nextWord(s.utf8(row))
		second, rest := nextWord(rest)
		record := Record{From: from, To: first, Weight: 1}
		var problem error
		switch {
		case isBlank(row):
			return nil
		case !isBlank(rest) || from == nil && string(first) != "#":
			problem = errors.New("LGL has \"# vertex\", and then a neighbour and perhaps a weight on each line; mend this one, or name another format with --format")
		case string(first) == "#":
			from = append(from[:0], second...)
			record.From, record.To = from, nil
		case len(second) > 0 && !s.options.Unweighted:
			record.Weight, problem = lines.Weight(second, '.')
			s.weighted = true
		}
		if problem = cmp.Or(problem, lines.CheckID(record.From), lines.CheckID(first)); problem != nil {
			return s.reject(stream, line, problem)
		}
		return emit(record)
	})
}

func isTGFDivider(row []byte) bool { return string(bytes.TrimSpace(row)) == "#" }

// isTGF recognises lines of distinct vertices, a line "#", and edges between those vertices.
func isTGF(stream *files.Stream) bool {
	rows := files.NewRows(stream.HeadLines(), 0, nil)
	vertices, divided, edges := map[string]bool{}, false, 0
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		first, rest := nextWord(row)
		second, _ := nextWord(rest)
		switch known := vertices[string(first)]; {
		case isBlank(row):
		case isTGFDivider(row) && !divided:
			divided = true
		case isComment(row) || known != divided || divided && !vertices[string(second)]:
			return false
		case divided:
			edges++
		default:
			vertices[string(first)] = true
		}
	}
	return edges > 0
}

func readTGF(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	declared, divided := newDeclarations(s, stream, emit), false
	err := stream.Blocks(nil, files.MaxRow).Each(func(row []byte, line int64) error {
		first, rest := nextWord(s.utf8(row))
		switch {
		case isBlank(row):
			return nil
		case isTGFDivider(row):
			divided = true
			return nil
		case !divided:
			return declared.node(element{line: line, id: string(first), label: string(bytes.TrimSpace(rest))})
		}
		second, label := nextWord(rest)
		if label = bytes.TrimSpace(label); len(label) > 0 && !s.options.Weighted && !s.options.Unweighted {
			s.note("ignored the labels of the edges; pass --weighted if they are weights")
		}
		return declared.edge(element{line: line, source: string(first), target: string(second), weight: string(label), hasWeight: s.options.Weighted && len(label) > 0})
	})
	switch {
	case err != nil:
		return err
	case !divided:
		return stream.Locate(errors.New("there is no line \"#\" between the vertices and the edges of TGF; name another format with --format"), 0)
	}
	return declared.close()
}
