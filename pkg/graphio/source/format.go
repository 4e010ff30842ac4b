package source

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// A format is one way to write a graph down.
type format struct {
	name, title string
	// suffixes of file names, and the flags that it honours, each with spaces between.
	suffixes, flags string
	// recognises, if set, reports whether a file's head gives the format away.
	recognises func(*files.Stream) bool
	// lineByLine formats have a lines.Dialect. A document is one file, never several.
	lineByLine, document bool
	// open is set for the binary formats.
	open func(*files.Stream) (columnar.Table, error)
	// inspect, if set, learns what it can from the head of a file, and read reads all of it.
	inspect func(*Source, *part, *files.Stream) error
	read    func(*Source, *part, *files.Stream, func(Record) error) error
}

const tableFlags = "--columns --weighted --separator --header --decimal"

var formats = []*format{
	{name: "edgelist", title: "edge list", suffixes: ".edges .edgelist .el", flags: tableFlags, lineByLine: true, inspect: inspectEdges, read: readLines},
	{name: "csv", title: "CSV", suffixes: ".csv .tsv", flags: tableFlags, lineByLine: true, inspect: inspectEdges, read: readLines},
	{name: "metis", title: "METIS", suffixes: ".graph .metis .mgraph .chaco", flags: "--weighted", recognises: isMetis, document: true, inspect: inspectMetis, read: readMetis},
	{name: "mtx", title: "Matrix Market", suffixes: ".mtx .mm", flags: "--weighted", recognises: isMatrix, document: true, inspect: inspectMatrix, read: readMatrix},
	{name: "gml", title: "GML", suffixes: ".gml", flags: "--weighted --ids", recognises: isGML, document: true, read: readGML},
	{name: "graphml", title: "GraphML", suffixes: ".graphml .xml", flags: "--weighted --ids", recognises: isXML, document: true, read: readGraphML},
	{name: "pajek", title: "Pajek", suffixes: ".net .paj .pajek", flags: "--weighted --ids", recognises: isPajek, document: true, read: readPajek},
	{name: "adjacency", title: "adjacency list", suffixes: ".adj .adjlist", flags: "--separator --header", lineByLine: true, inspect: inspectAdjacency, read: readLines},
	{name: "rows", title: "rows of neighbours", flags: "--separator", inspect: inspectAdjacency, read: readRows},
	{name: "avro", title: "Avro", suffixes: ".avro", flags: "--columns --weighted", recognises: columnar.IsAvro, open: columnar.OpenAvro, inspect: inspectRecords, read: readRecords},
	{name: "parquet", title: "Parquet", suffixes: ".parquet .pq", flags: "--columns --weighted", recognises: columnar.IsParquet, open: columnar.OpenParquet, inspect: inspectRecords, read: readRecords},
}

// foreign matches the start of text that would pass for an edge list with odd ids.
var foreign = regexp.MustCompile(`^\s*(\[?\s*\{\s*"[^"]*"\s*:|\[\s*\[|(strict\s+)?(di)?graph\b[^\n]*\s*\{|(?i:<!doctype|<html)|version https://git-lfs)`)

// Formats lists the values of Options.Format.
func Formats() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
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

// detectFormat goes by the flag, then by the content, then by the name. A METIS
// file has no mark of its own, so there the name comes first.
func (s *Source) detectFormat(stream *files.Stream) *format {
	name := s.options.Format
	if name == "" {
		name = FormatOf(stream.Ext())
		byContent := findFormat(func(f *format) bool {
			guess := f.name == "metis"
			return f.recognises != nil && (!guess || name == "" && s.options.inapplicable(f) == "") && f.recognises(stream)
		})
		if byContent != nil {
			return byContent
		}
	}
	if name == "" {
		return formats[0]
	}
	return findFormat(func(f *format) bool { return f.name == name })
}

// settleFormat takes the format from the first file, and holds the others to it.
func (s *Source) settleFormat(stream *files.Stream) error {
	f := s.detectFormat(stream)
	if f.open == nil && stream.IsBinary() {
		return fmt.Errorf("this is not text, and no archive or format that Sunder knows; give one of %s", strings.Join(Formats(), ", "))
	}
	if f.lineByLine && s.options.Format == "" && foreign.Match(stream.Head[:min(len(stream.Head), 1024)]) {
		return errors.New("this looks like JSON, DOT, HTML or a pointer of Git LFS, which are no formats that Sunder reads; export the edges as CSV, or pass --format edgelist if it is one")
	}
	if s.format == nil {
		s.format = f
		if flag := s.options.inapplicable(f); flag != "" {
			return fmt.Errorf("%s does not apply to the format %s; drop the flag, or name another format with --format", flag, f.name)
		}
		return nil
	}
	if f != s.format && (f.flags != tableFlags || s.format.flags != tableFlags) {
		return fmt.Errorf("this file's format is %s, and that of %s is %s; give files of one format", f.name, s.parts[0].Name(), s.format.name)
	}
	if f.document {
		return errors.New("a graph in " + f.title + " format is one file, and this is a second; name one")
	}
	return nil
}
