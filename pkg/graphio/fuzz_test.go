package graphio_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A seedSet is some seeds with the format that their parser has. The empty one detects.
type seedSet struct {
	format string
	cases  []readCase
}

// fuzzFormats holds parsers to three things on any bytes: they do not panic, they
// blame the input, and memory, the stream, the splits and the mappers agree.
func fuzzFormats(f *testing.F, sets ...seedSet) {
	for i, set := range sets {
		for _, seed := range set.cases {
			if len(seed.text) < 4096 {
				f.Add(seed.text, uint8(i), uint8(0))
			}
		}
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, set, flags uint8) {
		o := options{Format: sets[int(set)%len(sets)].format, SkipBadLines: flags&1 != 0, Weighted: flags&6 == 2, Unweighted: flags&6 == 4}
		switch flags >> 3 {
		case 1:
			o.IDs = "label"
		case 2:
			o.Missing = "skip"
		}
		if declaresMany.MatchString(text) {
			t.Skip("lawful, but slow")
		}
		if o.Format == "npz" { // a zip's checksums would hide the arrays from the fuzzer
			text = zipped(slices.Clip(strings.Split(text+memberMark, memberMark))[:(strings.Count(text, memberMark)+2)/2*2]...)
		}
		_, _ = readEveryWay(t.Context(), t, []string{write(t, dir, "g", text)}, o)
	})
}

// declaresMany matches a header with thousands to millions of vertices.
var declaresMany = regexp.MustCompile(`(?i)(\*vertices\s+|^[\s\S]*market[\s\S]*[\s%]|^[\s%]*|\bp\s+\S+\s+)0*[1-9]\d{3,7}\b`)

// memberMark parts the names and contents of a zip's members.
const memberMark = "<member>"

func fixtures(f *testing.F, pattern string) (cases []readCase) {
	paths, _ := filepath.Glob("testdata/" + pattern)
	for _, path := range paths {
		text := fixture(f, filepath.Base(path))
		if archive, err := zip.NewReader(bytes.NewReader([]byte(text)), int64(len(text))); err == nil {
			var members []string
			for _, member := range archive.File {
				in, _ := member.Open()
				content, _ := io.ReadAll(in)
				members = append(members, member.Name, string(content))
			}
			text = strings.Join(members, memberMark)
		}
		cases = append(cases, readCase{text: text})
	}
	return cases
}

// FuzzTables covers detection, and the one parser behind edge lists, CSV and lists of neighbours.
func FuzzTables(f *testing.F) {
	fuzzFormats(f, seedSet{"", slices.Concat(edgeListCases, endCases, layoutCases)}, seedSet{"csv", spreadsheetCases},
		seedSet{"adjacency", neighbourCases}, seedSet{"rows", neighbourCases})
}

// FuzzNumbered covers the formats that count their vertices in a header.
func FuzzNumbered(f *testing.F) {
	fuzzFormats(f, seedSet{"metis", metisCases}, seedSet{"mtx", matrixCases}, seedSet{"pajek", pajekCases}, seedSet{"dimacs", dimacsCases})
}

// FuzzDeclared covers the formats that declare their vertices by name.
func FuzzDeclared(f *testing.F) {
	fuzzFormats(f, seedSet{"gml", gmlCases}, seedSet{"graphml", graphmlCases}, seedSet{"gexf", gexfCases},
		seedSet{"lgl", sectionCases}, seedSet{"tgf", sectionCases})
}

func FuzzJSON(f *testing.F) { fuzzFormats(f, seedSet{"json", jsonCases}) }

// FuzzArrays covers matrices and arrays, as text and as NumPy saves them.
func FuzzArrays(f *testing.F) {
	fuzzFormats(f, seedSet{"matrix", denseCases}, seedSet{"transposed", denseCases}, seedSet{"npy", fixtures(f, "*.npy")}, seedSet{"npz", fixtures(f, "*.npz")})
}

func FuzzRecords(f *testing.F) {
	fuzzFormats(f, seedSet{"avro", fixtures(f, "*.avro")}, seedSet{"parquet", fixtures(f, "*.parquet")})
}

// FuzzFolder covers a Delta log, and a table of vertices.
func FuzzFolder(f *testing.F) {
	for _, log := range deltaLogs {
		f.Add(log, "id,name\n1,a\n")
	}
	dir := f.TempDir()
	write(f, dir, "x y.parquet", fixture(f, "snappy.parquet"))
	f.Fuzz(func(t *testing.T, log, vertices string) {
		write(t, dir, commit0, log)
		_, _ = readEveryWay(t.Context(), t, []string{dir}, options{Vertices: write(t, dir, "_vertices", cmp.Or(vertices, "a"))})
	})
}
