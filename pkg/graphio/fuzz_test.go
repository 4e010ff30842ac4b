package graphio_test

import (
	"regexp"
	"testing"
)

// fuzzFormat holds a parser to three things on any bytes: it does not panic,
// it blames the input, and memory, the stream and the mappers agree.
func fuzzFormat(f *testing.F, format string, seeds []readCase) {
	for _, seed := range seeds {
		if len(seed.text) < 4096 {
			f.Add(seed.text, uint8(0))
		}
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		o := options{Format: format, SkipBadLines: flags&1 != 0, Weighted: flags&6 == 2, Unweighted: flags&6 == 4}
		if flags&8 != 0 {
			o.IDs = "label"
		}
		if declaresMany.MatchString(text) {
			t.Skip("lawful, but slow")
		}
		_, _ = readEveryWay(t.Context(), t, []string{write(t, dir, "g", text)}, o)
	})
}

// declaresMany matches a header with thousands to millions of vertices.
var declaresMany = regexp.MustCompile(`(?i)(\*vertices\s+|^[\s\S]*market[\s\S]*\s|^\s*)0*[1-9]\d{3,7}\b`)

func FuzzDetection(f *testing.F) { fuzzFormat(f, "", edgeListCases) }
func FuzzCSV(f *testing.F)       { fuzzFormat(f, "csv", spreadsheetCases) }
func FuzzAdjacency(f *testing.F) { fuzzFormat(f, "adjacency", neighbourCases) }
func FuzzRows(f *testing.F)      { fuzzFormat(f, "rows", neighbourCases) }
func FuzzMetis(f *testing.F)     { fuzzFormat(f, "metis", metisCases) }
func FuzzMatrix(f *testing.F)    { fuzzFormat(f, "mtx", matrixCases) }
func FuzzGML(f *testing.F)       { fuzzFormat(f, "gml", gmlCases) }
func FuzzGraphML(f *testing.F)   { fuzzFormat(f, "graphml", graphmlCases) }
func FuzzPajek(f *testing.F)     { fuzzFormat(f, "pajek", pajekCases) }

func FuzzAvro(f *testing.F) {
	fuzzFormat(f, "avro", []readCase{{text: fixture(f, "null.avro")}, {text: fixture(f, "snappy.avro")}})
}

func FuzzParquet(f *testing.F) {
	fuzzFormat(f, "parquet", []readCase{{text: fixture(f, "numbers.parquet")}, {text: fixture(f, "snappy.parquet")}})
}
