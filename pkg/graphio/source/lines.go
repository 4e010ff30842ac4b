package source

import (
	"bytes"
	"errors"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

func inspectEdges(s *Source, p *part, stream *files.Stream) error {
	layout, err := sniff.Edges(stream.HeadLines(), s.wishes())
	if s.continues(p, stream, layout, err) {
		return nil
	}
	switch {
	case err != nil:
		return stream.Locate(err, 0)
	case layout.TwoSided && !s.twoSided && s.options.Format == "":
		return stream.Locate(errors.New("the header says that the graph is two-sided, so one number names two vertices; use partition-edges, or pass --format edgelist to take them for one"), 1)
	}
	return s.adopt(p, layout)
}

func inspectAdjacency(s *Source, p *part, stream *files.Stream) error {
	layout, err := sniff.Adjacency(stream.HeadLines(), s.wishes())
	if err != nil || s.continues(p, stream, layout, nil) {
		return stream.Locate(err, 0)
	}
	return s.adopt(p, layout)
}

// adopt gives a file the layout that was found in it.
func (s *Source) adopt(p *part, layout sniff.Layout) error {
	if len(s.parts) > 1 && layout.Dialect.Weighted() != s.weighted {
		return fault.At(p.Name(), 0, "only some of the files have weights; pass --unweighted, or give each a weight column")
	}
	p.layout, s.weighted = layout, layout.Dialect.Weighted()
	s.fact(layout.Facts...)
	for _, note := range layout.Notes {
		s.note("%s: %s", p.Name(), note)
	}
	return nil
}

// continues gives a later file the layout of the one before, unless it has a
// header or a separator of its own. A short part file shows too little to go by.
func (s *Source) continues(p *part, stream *files.Stream, own sniff.Layout, failed error) bool {
	if len(s.parts) == 1 {
		return false
	}
	before := s.parts[len(s.parts)-2].layout
	top, fits := probe(stream, before)
	if top == 0 && failed == nil {
		ownHeader := own.Header != nil && (before.Header != nil || !own.ByPosition)
		// Any line fits an adjacency list, as a vertex alone.
		ownSeparator := own.Dialect.Separator != before.Dialect.Separator && (!fits || own.Dialect.Adjacency && own.Dialect.Separator != lines.Spaces)
		if ownHeader || ownSeparator || own.Dialect.Weighted() && !s.weighted {
			return false
		}
	}
	p.layout, p.layout.Top = before, top
	return true
}

// probe reads up to a file's first record under another file's layout. It returns
// the line on which the same header ends, if it comes, and whether the record parses.
func probe(stream *files.Stream, layout sniff.Layout) (top int64, fits bool) {
	parser := lines.NewParser(layout.Dialect)
	rows := files.NewRows(stream.HeadLines(), 0, &layout.Dialect.Syntax)
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		if layout.Header != nil && bytes.Equal(row, layout.Header) {
			return rows.Passed(), true
		}
		if records, err := parser.Parse(row); err != nil || len(records) > 0 {
			return 0, err == nil
		}
	}
	return 0, true
}

func (p *part) blocks(stream *files.Stream) *files.Blocks {
	if p.layout.Dialect.Adjacency {
		return stream.Blocks(&p.layout.Dialect.Syntax, files.MaxList)
	}
	return stream.Blocks(&p.layout.Dialect.Syntax, files.MaxRow)
}

func readLines(s *Source, p *part, stream *files.Stream, emit func(Record) error) error {
	parser := lines.NewParser(p.layout.Dialect)
	defer s.reportOn(parser)
	return p.blocks(stream).Each(func(row []byte, line int64) error {
		if line <= p.layout.Top {
			return nil
		}
		records, err := parser.Parse(row)
		if err != nil {
			return s.reject(stream, line, err)
		}
		return emitAll(records, emit)
	})
}

func emitAll(records []Record, emit func(Record) error) error {
	for _, record := range records {
		if err := emit(record); err != nil {
			return err
		}
	}
	return nil
}

// reportOn tells the user what a parser met in the body.
func (s *Source) reportOn(parser *lines.Parser) {
	if parser.Recoded {
		s.recoded()
	}
	for _, note := range parser.Notes() {
		s.note("%s", note)
	}
}

// readRows reads the format in which line i, from 1, lists the neighbours of
// vertex i. A blank line is a vertex too, and a comment is none.
func readRows(s *Source, p *part, stream *files.Stream, emit func(Record) error) error {
	if !s.twoSided {
		s.note("line i is vertex i, from 1, and an id i in a line is that same vertex; if the lines and the ids are two sides, use partition-edges")
	}
	dialect := p.layout.Dialect
	parser := lines.NewParser(dialect)
	defer s.reportOn(parser)
	var numbered []byte
	return p.blocks(stream).Each(func(row []byte, line int64) error {
		if text := bytes.TrimLeft(row, " \t"); lines.IsRemark(text) || lines.HasMark(text) && dialect.Marked == lines.MarkedComment {
			return nil
		}
		s.rows++
		numbered = append(strconv.AppendInt(numbered[:0], s.rows, 10), ' ')
		if dialect.Separator != lines.Spaces {
			numbered[len(numbered)-1] = dialect.Separator
		}
		numbered = append(numbered, row...)
		records, err := parser.Parse(numbered)
		if err != nil {
			return s.reject(stream, line, err)
		}
		return emitAll(records, emit)
	})
}
