package source

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/npy"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
)

// A format is one way to write a graph down. Two of one name are told apart by their content.
type format struct {
	name, title string
	// suffixes of file names, and the flags that it honours, each with spaces between.
	suffixes, flags string
	// recognises, if set, reports whether a file's head gives the format away.
	recognises func(*files.Stream) bool
	// guessed means that the format has no mark of its own, so a file's name and the flags come first.
	guessed bool
	// lineByLine formats have a lines.Dialect. A document is one file, never several.
	lineByLine, document, binary bool
	// hasValues means that its numbers are weights only if all of them can be.
	hasValues bool
	// open is set for the formats of records.
	open func(*files.Stream) (columnar.Table, error)
	// inspect, if set, learns what it can from the head of a file, and read reads all of it.
	inspect func(*Source, *inputFile, *files.Stream) error
	read    func(*Source, *inputFile, *files.Stream, func(Record) error) error
}

const (
	recordFlags = "--columns --weighted --missing"
	tableFlags  = recordFlags + " --separator --header --decimal"
	markupFlags = "--weighted --ids"
)

func recordFormat(name, title, suffixes string, recognises func(*files.Stream) bool, open func(*files.Stream) (columnar.Table, error)) *format {
	return &format{
		name: name, title: title, suffixes: suffixes, flags: recordFlags, recognises: recognises,
		binary: name != "json", open: open, inspect: inspectRecords, read: readRecords,
	}
}

func numPyMatrixFormat(name string, recognises func(*files.Stream) bool) *format {
	isMatrix := func(stream *files.Stream) bool { return recognises(stream) && isNumPyMatrix(stream) }
	return &format{name: name, title: "NumPy matrix", flags: "--weighted", recognises: isMatrix, document: true, binary: true, read: readNumPyMatrix}
}

// The first that recognises a file reads it.
var formats = []*format{
	{name: "edgelist", title: "edge list", suffixes: ".edges .edgelist .el", flags: tableFlags, lineByLine: true, inspect: inspectEdges, read: readLines},
	{name: "csv", title: "CSV", suffixes: ".csv .tsv", flags: tableFlags, lineByLine: true, inspect: inspectEdges, read: readLines},
	{name: "metis", title: "METIS", suffixes: ".graph .metis .mgraph .chaco", flags: "--weighted", recognises: isMetis, guessed: true, document: true, inspect: inspectMetis, read: readMetis},
	{name: "mtx", title: "Matrix Market", suffixes: ".mtx .mm", flags: "--weighted", recognises: isMatrixMarket, document: true, hasValues: true, inspect: inspectMatrix, read: readMatrix},
	{name: "dimacs", title: "DIMACS", flags: "--weighted", recognises: isDimacs, document: true, hasValues: true, inspect: inspectDimacs, read: readDimacs},
	{name: "gml", title: "GML", suffixes: ".gml", flags: markupFlags, recognises: isGML, document: true, read: readGML},
	{name: "gexf", title: "GEXF", flags: markupFlags, recognises: isGEXF, document: true, read: readGEXF},
	{name: "graphml", title: "GraphML", suffixes: ".graphml .xml", flags: markupFlags, recognises: isGraphML, document: true, read: readGraphML},
	{name: "pajek", title: "Pajek", suffixes: ".net .paj .pajek", flags: markupFlags, recognises: isPajek, document: true, read: readPajek},
	{name: "lgl", title: "LGL", suffixes: ".lgl", flags: "--weighted", recognises: isLGL, guessed: true, document: true, read: readLGL},
	{name: "tgf", title: "TGF", suffixes: ".tgf", flags: markupFlags, recognises: isTGF, guessed: true, document: true, read: readTGF},
	{name: "adjacency", title: "adjacency list", suffixes: ".adj .adjlist", flags: "--separator --header --missing", lineByLine: true, inspect: inspectAdjacency, read: readLines},
	{name: "rows", title: "rows of neighbours", flags: "--separator --missing", inspect: inspectAdjacency, read: readRows},
	{name: "matrix", title: "adjacency matrix", flags: "--weighted --separator --header --decimal", document: true, read: readDense},
	{name: "transposed", title: "transposed edge list", flags: "--weighted --missing", document: true, read: readTransposed},
	{name: "json", title: "node-link JSON", flags: markupFlags, recognises: isNodeLink, document: true, read: readNodeLink},
	recordFormat("json", "JSON records", "", columnar.IsJSON, columnar.OpenJSON),
	recordFormat("avro", "Avro", ".avro", columnar.IsAvro, columnar.OpenAvro),
	recordFormat("parquet", "Parquet", ".parquet .pq", columnar.IsParquet, columnar.OpenParquet),
	numPyMatrixFormat("npy", npy.IsArray),
	recordFormat("npy", "NumPy array", ".npy", npy.IsArray, columnar.OpenNumPy),
	numPyMatrixFormat("npz", npy.IsArchive),
	recordFormat("npz", "NumPy arrays", ".npz", npy.IsArchive, columnar.OpenNumPy),
}

// Text of these kinds would pass for an edge list with odd ids. Comments may come first.
var unsupportedTexts = []struct {
	what     string
	suffixes string
	start    *regexp.Regexp
}{
	{"a hypergraph, whose lines are sets of vertices and no edges", ".hgr .hmetis .patoh", nil},
	{"DOT", ".gv .dot", afterComments(`(strict\s+)?(di)?graph\b[^\n{]*\s*\{`)},
	{"HTML", "", afterComments(`<!doctype|<html`)},
	{"a pointer of Git LFS", "", afterComments(`version https://git-lfs`)},
	{"GDF", "", afterComments(`nodedef>`)},
	{"UCINET's DL", "", afterComments(`dl[\s,]+(n|nr|nm|format)\s*=`)},
	{"VNA", "", afterComments(`\*(node|tie) (data|properties)`)},
	{"Tulip, LEDA, Ligra or SteinLib", "", afterComments(`\(tlp\s|leda\.graph|(weighted)?adjacencygraph\s|33d32945 stp`)},
	{"a script in SQL or Cypher", "", afterComments(`(insert\s+into|(create|drop)\s+table)\s+\S+\s+\S|(create|merge)\s*\(\w*:`)},
	{"Turtle", "", afterComments(`@(prefix|base)\s+\S*\s*<`)},
	{"an array as Python prints it", "", afterComments(`(tensor|array)\(\[|\[\s*\(.*\)\s*,\s*\(|\{\s*('[^']*'|\d+)\s*:\s*[\[{(]`)},
}

func afterComments(start string) *regexp.Regexp {
	return regexp.MustCompile(`^(?i)(\s*((?s:/\*.*?\*/)|(//|#|--).*\n))*\s*(` + start + `)`)
}

// Formats lists the values of Options.Format.
func Formats() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	return slices.Compact(names)
}

// FormatOf is the format that a file's suffix, such as ".mtx", stands for, or "".
func FormatOf(suffix string) string {
	if f := findFormat(func(f *format) bool { return slices.Contains(strings.Fields(f.suffixes), suffix) }); f != nil {
		return f.name
	}
	return ""
}

func findFormat(matches func(*format) bool) *format {
	if at := slices.IndexFunc(formats, matches); at >= 0 {
		return formats[at]
	}
	return nil
}

// formatNamed is the last format of a name, which takes what the others do not recognise.
func formatNamed(name string) *format {
	for _, f := range slices.Backward(formats) {
		if f.name == name {
			return f
		}
	}
	return nil
}

// detectFormat goes by the flag, then by the content, then by the name.
func (s *Source) detectFormat(stream *files.Stream) *format {
	asked, byName := s.options.Format, FormatOf(stream.Ext())
	if asked == "matrix" && (npy.IsArray(stream) || npy.IsArchive(stream)) {
		return findFormat(func(f *format) bool { return f.document && f.binary && npy.IsArray(stream) == (f.name == "npy") })
	}
	byContent := findFormat(func(f *format) bool {
		likely := !f.guessed || byName == "" && s.options.inapplicable(f) == ""
		return f.recognises != nil && (asked == f.name || asked == "" && likely) && f.recognises(stream)
	})
	switch {
	case byContent != nil:
		return byContent
	case asked != "":
		return formatNamed(asked)
	case (byName == "" || byName == "csv") && s.options.Columns == nil && s.format == nil && sniff.IsLabelledMatrix(stream.HeadLines(), s.overrides()):
		return formatNamed("matrix")
	case byName != "":
		return formatNamed(byName)
	}
	return formats[0]
}

// checkContent refuses what only seems to be in the format.
func (s *Source) checkContent(f *format, stream *files.Stream) error {
	if !f.binary && (stream.IsBinary() || npy.IsArray(stream) || npy.IsArchive(stream)) {
		return fmt.Errorf("this is not text, and no archive or format that Sunder knows; give one of %s", strings.Join(Formats(), ", "))
	}
	if !f.lineByLine || s.options.Format != "" {
		return nil
	}
	for _, kind := range unsupportedTexts {
		if slices.Contains(strings.Fields(kind.suffixes), stream.Ext()) || kind.start != nil && kind.start.Match(stream.Head[:min(len(stream.Head), 4096)]) {
			return errors.New("this looks like " + kind.what + ", which Sunder does not read; export the edges as CSV, or pass --format edgelist if it is one")
		}
	}
	return nil
}

// settleFormat takes the format from the first file of edges, and holds the others to it.
func (s *Source) settleFormat(f *format, stream *files.Stream) error {
	if err := s.checkContent(f, stream); err != nil {
		return err
	}
	if s.format == nil {
		s.format = f
		if flag := s.options.inapplicable(f); flag != "" {
			return fmt.Errorf("%s does not apply to the format %s; drop the flag, or name another format with --format", flag, f.name)
		}
		return nil
	}
	if f != s.format && (f.flags != tableFlags || s.format.flags != tableFlags) {
		return fmt.Errorf("this file's format is %s, and that of %s is %s; give files of one format", f.name, s.inputs[0].Name(), s.format.name)
	}
	if f.document {
		return errors.New("a graph in " + f.title + " format is one file, and this is a second; name one")
	}
	return nil
}
