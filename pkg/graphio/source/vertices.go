package source

import (
	"errors"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/folder"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
)

// sortFiles tells the files of edges from the tables of vertices and the paperwork beside them.
func (s *Source) sortFiles(list []files.File) (edges, vertices []files.File, err error) {
	families := folder.Families(list)
	if len(families) == 1 || slices.ContainsFunc(list, func(file files.File) bool { return file.Piped }) {
		return list, nil, nil
	}
	headers, someAreEdges := s.findEdgeFamilies(families)
	leftOut, unsaid := map[string]bool{}, []string(nil)
	for i, family := range families {
		first := family.Files[0]
		switch role := family.Role; {
		case role == folder.Paperwork && first.InFolder:
			s.note("passed over %s", first.Name())
		case role == folder.Vertices, role != folder.Edges && someAreEdges && sniff.ListsVertices(headers[i]):
			vertices = append(vertices, family.Files...)
		case first.InFolder && (role == folder.Annotations || role == folder.Unsaid && someAreEdges && headers[i] != nil):
			return nil, nil, fault.At(first.Name(), 0, "this file seems to hold no edges, and lies among some that do; name the files of edges, and any table of vertices with --vertices")
		default:
			if first.InFolder && !s.namesEnds(headers[i]) {
				unsaid = append(unsaid, first.Name())
			}
			continue
		}
		for _, file := range family.Files {
			leftOut[file.Path] = true
		}
	}
	if len(unsaid) > 1 {
		s.note("read both %s and %s as edges, though their names differ", unsaid[0], unsaid[1])
	}
	if edges = slices.DeleteFunc(slices.Clone(list), func(file files.File) bool { return leftOut[file.Path] }); len(edges) == 0 {
		return list, nil, nil
	}
	return edges, vertices, nil
}

// findEdgeFamilies gives the role of edges to the families whose header names the
// ends, or is that of a file of edges. It returns the headers, and whether any has that role.
func (s *Source) findEdgeFamilies(families []folder.Family) (headers [][]string, found bool) {
	headers = make([][]string, len(families))
	ofEdges := map[string]bool{}
	for i, family := range families {
		if family.Role != folder.Paperwork {
			headers[i] = s.header(family.Files[0])
		}
		if family.Role == folder.Edges || s.namesEnds(headers[i]) {
			ofEdges[strings.Join(headers[i], "\t")] = true
		}
	}
	for i, header := range headers {
		if header != nil && ofEdges[strings.Join(header, "\t")] {
			families[i].Role = folder.Edges
		}
	}
	return headers, len(ofEdges) > 0
}

func (s *Source) namesEnds(header []string) bool {
	_, _, found := sniff.NamedEnds(header)
	return found || s.options.Columns != nil && slices.Contains(header, s.options.Columns[0]) && slices.Contains(header, s.options.Columns[1])
}

// header is the names of a file's columns, or nil. Any fault is left for the reading to report.
func (s *Source) header(file files.File) []string {
	stream, err := files.Open(s.ctx, file)
	if err != nil {
		return nil
	}
	defer stream.Close()
	f := tableFormat(stream)
	if f.open == nil {
		return sniff.Header(stream.HeadLines(), s.overrides())
	}
	records, err := f.open(stream)
	if err != nil {
		return nil
	}
	names := columnar.Describe(records, file).Names
	for _, constant := range file.Constants {
		names = append(names, constant.Name)
	}
	return names
}

// tableFormat is the format of a file that can only be a table.
func tableFormat(stream *files.Stream) *format {
	if f := findFormat(func(f *format) bool { return f.open != nil && f.recognises(stream) }); f != nil {
		return f
	}
	return formats[0]
}

// addVertexTables adds the tables that lay among the edges or, if there is one, that of the flag.
func (s *Source) addVertexTables(found []files.File) (err error) {
	asked, possible := s.options.Vertices != "", !s.twoSided && !s.format.document
	switch {
	case asked && !possible:
		return fault.New("--vertices does not apply to a two-sided graph, or to a format that lists its own vertices; drop the flag")
	case asked:
		if found, err = folder.List(s.ctx, []string{s.options.Vertices}); err != nil {
			return err
		}
	case len(found) > 0 && !possible:
		s.note("passed over %s, which seems to list vertices", found[0].Name())
		return nil
	}
	edgeFiles, known, matches := len(s.inputs), s.inputs[0].layout.IDs, false
	for _, file := range found {
		if err := s.add(file, func(p *inputFile, stream *files.Stream) error { return s.inspectVertexFile(p, stream, known) }); err != nil {
			return err
		}
	}
	for _, p := range s.inputs[edgeFiles:] {
		matches = matches || len(p.layout.IDs) > 0
	}
	switch {
	case len(s.inputs) == edgeFiles:
	case asked || matches:
		if s.fact(s.inputs[edgeFiles].layout.Facts...); !asked {
			s.note("read %s as a table of vertices, and not as edges", s.inputs[edgeFiles].Name())
		} else if !matches {
			s.note("the first rows of %s have no id of the first edges; check that its %s are the graph's", found[0].Name(), s.inputs[edgeFiles].layout.Facts[0])
		}
	default:
		s.note("passed over %s, which seems to list vertices, but starts with other ids than the edges; pass it as --vertices to read it", found[0].Name())
		s.inputs = s.inputs[:edgeFiles]
	}
	return nil
}

func (s *Source) inspectVertexFile(p *inputFile, stream *files.Stream, known []string) (err error) {
	switch p.format = tableFormat(stream); {
	case p.format.open != nil:
		records, err := p.openRecords(stream)
		if err != nil {
			return err
		}
		p.layout, err = sniff.VertexColumn(columnar.Sample(records, p.File), known)
		return stream.Locate(err, 0)
	case stream.IsBinary():
		err = errors.New("this is not text, and no format of tables that Sunder knows; give a vertex on each row")
	default:
		p.layout, err = sniff.VertexText(stream.HeadLines(), known)
	}
	return stream.Locate(err, 0)
}
