package graphio_test

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

// Every other test holds the splits to Each as well; these aim at the borders.

func TestSplitsOfQuotedTextMissNoRow(t *testing.T) {
	dir := t.TempDir()
	piece := rapid.SampledFrom([]string{"a", "b", ",", ",", `"`, `"`, `""`, "\n", "\n", "\r\n", "\r", " ", `\`, "x,y\n", "\"p\nq,r\ns\",t\n"})
	rapid.Check(t, func(rt *rapid.T) {
		text := "from,to\n" + strings.Join(rapid.SliceOfN(piece, 1, 30).Draw(rt, "pieces"), "")
		_, _ = readEveryWay(t.Context(), t, []string{write(t, dir, "g.csv", text)}, options{SkipBadLines: true})
	})
}

func TestSplitsOfAvroNameTheRecord(t *testing.T) {
	const edges, gap = 20_000, 19_000
	var file bytes.Buffer
	w, err := table.NewWriter(t.Context(), &file, table.Avro, table.Column{Name: "src"}, table.Column{Name: "dst"})
	for i := 1; i <= edges && err == nil; i++ {
		if w.Int(int64(i)); i == gap {
			w.Text(nil)
		} else {
			w.Int(int64(i + 1))
		}
		err = w.EndRow()
	}
	if err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	path := write(t, t.TempDir(), "g.avro", file.String())
	readCase{want: "!g.avro:" + strconv.Itoa(gap) + ": an id is"}.check(t, path)

	src, err := source.Open(t.Context(), []string{path}, source.Options{SkipBadLines: true})
	if err != nil {
		t.Fatal(err)
	}
	splits, _ := src.Splits(int64(file.Len() / 2))
	var counts []int64
	for i := range splits {
		_, report, _ := readSplits(t, splits[i:i+1])
		counts = append(counts, report.Records)
	}
	if len(counts) != 2 || slices.Contains(counts, 0) || counts[0]+counts[1] != edges-1 {
		t.Errorf("the splits hold %v records", counts)
	}
}

func TestWhatSplits(t *testing.T) {
	for text, want := range map[string]int{
		"1 2\n2 3\n3 4\n": 3, gzipped("1 2\n2 3\n"): 1, fixture(t, "zstd.parquet"): 2, gml: 0, "3 2\n2\n1 3\n2\n": 0,
	} {
		src, err := source.Open(t.Context(), []string{write(t, t.TempDir(), "g", text)}, source.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if splits, ok := src.Splits(4); len(splits) != want || ok != (want > 0) {
			t.Errorf("%.20q: got %d splits, want %d", text, len(splits), want)
		}
	}
}
