package source

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// Some collections write the banner with one %.
var matrixBanner = regexp.MustCompile(`^(?i)\s*%%?\s?MatrixMarket\b([^\r\n]*)`)

// A matrixHeader is the banner and the size line of a Matrix Market file.
type matrixHeader struct {
	line                   int64 // of the sizes
	rows, columns, entries int64
	// dense is the array layout, which gives every cell, column by column.
	dense           bool
	field, symmetry string
}

func isMatrixMarket(stream *files.Stream) bool { return matrixBanner.Match(stream.Head) }

func inspectMatrix(s *Source, _ *inputFile, stream *files.Stream) error {
	h := &s.matrix
	if err := h.parseBanner(stream.Head); err != nil {
		return stream.Locate(err, 1)
	}
	rows := files.NewRows(stream.HeadLines(), 0, nil)
	if row, found := h.findSizes(&rows, s.twoSided); !found {
		return fault.At(stream.Name(), rows.Line, "found %s where the numbers of rows and columns (up to %d) and of entries belong; mend the line, or name another format with --format", fault.Quote(row), graph.MaxVertices)
	} else if isComment(row) {
		s.note("%s: took the comment on line %d for the sizes", stream.Name(), h.line)
	}
	if h.rows != h.columns && (!s.twoSided || h.symmetry != "general") {
		return errNotSquare(stream.Name(), h.line, h.rows, h.columns)
	}
	switch h.field {
	case "real", "integer", "unsigned-integer", "double":
		s.weighted = !s.options.Unweighted
	case "complex":
		s.note("ignored the values, because complex numbers are no weights")
	case "":
		if s.weighted = s.options.Weighted; !s.weighted {
			s.note("there is no %%%%MatrixMarket banner, so any values are ignored; pass --weighted if they are weights")
		}
	}
	s.fact(strings.TrimSpace(h.field + " " + h.symmetry))
	return nil
}

func (h *matrixHeader) parseBanner(head []byte) error {
	banner := matrixBanner.FindSubmatch(head)
	if h.symmetry = "general"; banner == nil {
		return nil
	}
	words := strings.Fields(strings.ToLower(string(banner[1])))
	if len(words) == 3 {
		words = append(words, h.symmetry)
	}
	allowed := []string{"matrix", "coordinate array", "real integer unsigned-integer double complex pattern", "general symmetric skew-symmetric hermitian"}
	valid := slices.EqualFunc(words, allowed, func(word, choices string) bool { return slices.Contains(strings.Fields(choices), word) })
	if !valid || words[1] == "array" && words[2] == "pattern" {
		return fmt.Errorf("the banner says %s; it should be like \"matrix coordinate real symmetric\"", fault.Quote(bytes.TrimSpace(banner[1])))
	}
	h.dense, h.field, h.symmetry = words[1] == "array", words[2], words[3]
	return nil
}

// findSizes reads the first line that is no comment. Some collections put the
// sizes in the last comment, which counts if that line must be an entry.
func (h *matrixHeader) findSizes(rows *files.Rows, twoSided bool) (row []byte, found bool) {
	commented, comment := *h, []byte(nil)
	row, ok := rows.Next()
	for ; ok && isBlankOrComment(row); row, ok = rows.Next() {
		if commented.line, comment = rows.Line, row; !commented.parseSizes(bytes.TrimLeft(row, "%# \t")) {
			comment = nil
		}
	}
	h.line, found = rows.Line, h.parseSizes(row)
	isEntry := !found || h.rows == 1 && commented.rows > 1 || h.rows != h.columns && !twoSided && commented.rows == commented.columns && max(h.rows, h.columns) <= commented.rows
	if comment != nil && isEntry && !h.dense {
		*h = commented
		return comment, true
	}
	return row, found
}

func (h *matrixHeader) parseSizes(row []byte) bool {
	sizes := []*int64{&h.rows, &h.columns, &h.entries}
	if h.dense {
		sizes = sizes[:2]
	}
	words := bytes.Fields(cutComment(row))
	valid := len(words) == len(sizes)
	for i := 0; valid && i < len(sizes); i++ {
		*sizes[i], valid = natural(words[i])
	}
	switch {
	case !h.dense:
	case h.symmetry == "general":
		h.entries = h.rows * h.columns
	default:
		side := h.rows - h.firstRow(1) + 1
		h.entries = side * (side + 1) / 2
	}
	return valid && max(h.rows, h.columns) <= graph.MaxVertices
}

// firstRow is where a column of a dense matrix starts: with symmetry, only the lower triangle is given.
func (h *matrixHeader) firstRow(column int64) int64 {
	switch h.symmetry {
	case "general":
		return 1
	case "skew-symmetric":
		return column + 1
	}
	return column
}

// A matrixReader turns entries into edges from their row to their column.
type matrixReader struct {
	*numbered
	header      *matrixHeader
	read        int64 // entries so far
	row, column int64 // the next cell of a dense matrix
}

func readMatrix(s *Source, _ *inputFile, stream *files.Stream, emit func(Record) error) error {
	h := &s.matrix
	m := matrixReader{numbered: &numbered{Source: s, stream: stream, emit: emit}, header: h, row: h.firstRow(1), column: 1}
	err := stream.Blocks(nil, files.MaxRow).Each(func(text []byte, line int64) error {
		if line <= h.line || isBlankOrComment(text) {
			return nil
		}
		return m.add(text, line)
	})
	if err == nil && m.read != h.entries {
		err = s.miscount(stream, h.line, "the header promises %d entries, but %d follow", h.entries, m.read)
	}
	if err != nil {
		return err
	}
	return m.declareAll(h.rows, h.line)
}

func (m *matrixReader) add(text []byte, line int64) error {
	m.read++
	row, column, value, problem := m.locate(text)
	weight := 1.0
	if word, _ := nextWord(value); problem == nil && m.weighted {
		weight, problem = m.value(word)
	}
	switch {
	case problem != nil:
		return m.reject(m.stream, line, problem)
	case m.header.dense && isZero(value):
		return nil
	case m.twoSided && m.header.symmetry != "general" && row != column:
		if err := m.edge(column, row, weight); err != nil {
			return err
		}
	}
	return m.edge(row, column, weight)
}

// locate finds an entry's cell, and returns the rest of its line.
func (m *matrixReader) locate(text []byte) (row, column int64, value []byte, err error) {
	h := m.header
	if !h.dense {
		if row, text, err = nextIndex(text, h.rows); err == nil {
			column, text, err = nextIndex(text, h.columns)
		}
		if word, _ := nextWord(text); err == nil && h.field == "pattern" && len(word) > 0 {
			m.note("ignored the values, because the banner says pattern")
		}
		return row, column, text, err
	}
	if m.read > h.entries {
		return 0, 0, nil, fmt.Errorf("the matrix has %d cells, and this is one more; mend the header", h.entries)
	}
	row, column = m.row, m.column
	if m.row++; m.row > h.rows {
		m.column++
		m.row = h.firstRow(m.column)
	}
	if word, rest := nextWord(text); !isNumber(word) || !isBlank(rest) && h.field != "complex" {
		err = errors.New("found " + fault.Quote(text) + "; give one number on each line of an array")
	}
	return row, column, text, err
}
