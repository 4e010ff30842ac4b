package graphio_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

// zipped takes a name and a content for each member.
func zipped(members ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(members); i += 2 {
		w, _ := archive.Create(members[i])
		_, _ = w.Write([]byte(members[i+1]))
	}
	_ = archive.Close()
	return packed.String()
}

func fixture(t testing.TB, name string) string {
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestArchivesAreKnownByContent(t *testing.T) {
	const edges, want = "1 2\n2 3\n", "1-2 2-3"
	zstandard := string(zstd.EncodeTo(nil, []byte(edges)))
	cases := []readCase{
		{name: "gzip", text: gzipped(edges), want: want, says: "gzip"},
		{name: "joined gzips", text: gzipped("1 2\n") + gzipped("2 3\n"), want: want},
		{name: "bzip2", text: fixture(t, "path.bz2"), want: want, says: "bzip2"},
		{name: "zstd", text: zstandard, want: want, says: "zstd"},
		{name: "zip", text: zipped("a/", "", "a/g.adj", "1 2 3\n", "__MACOSX/._g.adj", "x"), want: "1-2 1-3", says: "adjacency"},
		{name: "Parquet in gzip", text: gzipped(fixture(t, "zstd.parquet")), options: options{Unweighted: true}, want: "a-b\tc b\tc-é"},
		{name: "two in a zip", text: zipped("a", edges, "b", edges), want: "!holds 2 files"},
		{name: "workbook", text: zipped("xl/workbook.xml", ""), want: "!save the sheet as CSV"},
		{name: "xz", text: "\xfd7zXZ\x00", want: "!xz archive"},
		{name: "wrong checksum", text: strings.Replace(gzipped(edges), "\x08\x00\x00\x00\x00\x00\x00\xff", "\x08\x00\x00\x00\x00\x00\x00\xff\x00", 1), want: "!corrupt"},
	}
	for name, whole := range map[string]string{
		"gzip": gzipped(path(30_000, "%s %s\n")), "bzip2": fixture(t, "path.bz2"), "zstd": zstandard, "zip": zipped("g", edges),
		"Avro": fixture(t, "null.avro"), "Parquet": fixture(t, "zstd.parquet"),
	} {
		cases = append(cases, readCase{name: "cut " + name, text: whole[:len(whole)-5], options: options{SkipBadLines: true}, want: "!the " + name + " data is cut short"})
	}
	runCases(t, "g.txt", cases)
}

func TestEncodings(t *testing.T) {
	var cases []readCase
	for name, e := range map[string]encoding.Encoding{
		"byte-order mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-16 LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16 BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 unmarked": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		text, err := e.NewEncoder().String("Title é\r\nSource;Target\r\nZoë;5 €\r\n")
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, readCase{name: name, text: text, want: "5 €-Zoë", says: strings.Fields(name)[0]})
	}
	runCases(t, "g.csv", cases)
}

func TestSeveralFiles(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"spark/_SUCCESS": "x", "spark/.part-0.crc": "x", "spark/part-0": "", "spark/part-1": "src,dst\na,b\n", "spark/day=2/part-2": "src,dst\nb,c\n",
		"guess/0": "user,item\n", "guess/1": "user,item\nann,hat\n", "guess/2": "user,item\n",
		"split/xaa": "n,from,to,weight\n0,a,b,2\n", "split/xab": "1,b,c,3\n",
		"mixed/a.csv": "to,x,from\na,0,b\n", "mixed/b.tsv": "b\tc\n",
		"some/a.csv": "from,to,weight\na,b,1\n", "some/b.csv": "from,to\nb,c\n",
		"two/a.graph": "1 0\n\n", "two/b.graph": "1 0\n\n", "none/_SUCCESS": "",
	} {
		write(t, dir, name, text)
	}
	for _, c := range []readCase{
		{name: "spark", want: "a-b b-c", says: "2 files"},
		{name: "spa*/part-*", want: "a-b"},
		{name: "guess", want: "ann-hat"},
		{name: "split", want: "a-b:2 b-c:3"},
		{name: "mixed/*", want: "a-b b-c"},
		{name: "some", want: "!only some of the files have weights"},
		{name: "two", want: "!this is a second"},
		{name: "none", want: "!no data files"},
		{name: "nothing*", want: "!no file matches"},
		{name: "nothing", want: "!no such file"},
	} {
		t.Run(c.name, func(t *testing.T) { c.check(t, filepath.Join(dir, c.name)) })
	}
}

func TestWhatMappersMayRead(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"g.csv", "\ufeffTitle\nfrom,to\na,b\n", true},
		{"g.txt.gz", gzipped("1 2\n"), true},
		{"g.txt", gzipped("1 2\n"), false},
		{"g.gz", "1 2\n", false},
		{"g.txt", "\xff\xfe1\x00 \x002\x00", false},
		{"g.graph", "2 1\n2\n1\n", false},
	} {
		src, err := source.Open(t.Context(), []string{write(t, t.TempDir(), c.name, c.text)}, source.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if _, _, got := src.Splittable(); got != c.want {
			t.Errorf("%s %q: got %v", c.name, c.text, got)
		}
	}
}

// These files span several blocks, and so several threads.
func TestLongFiles(t *testing.T) {
	const edges = 45_000
	for name, text := range map[string]string{
		"integers":    path(edges, "%s\t%s\r\n"),
		"line breaks": "from,to\n" + path(edges/2, "\"v\n%s\",\"v\n%s\"\n"),
	} {
		input, err := readEveryWay(t.Context(), t, []string{write(t, t.TempDir(), "g", text)}, options{})
		if err != nil || int64(input.IDs.Len()) != input.Graph.Edges()+1 || input.Graph.Edges()%(edges/2) != 0 {
			t.Errorf("%s: got %+v, %v", name, input, err)
		}
	}
	runCases(t, "g", []readCase{
		{name: "first error", text: path(edges, "%s %s\r\n") + "x\n" + path(edges, "%s %s\n") + "y\n", want: "!g:45001: found one field"},
		{name: "endless line", text: "1 2\n" + strings.Repeat("x", 17<<20), want: "!g:2: the line is longer than the limit of 16MiB"},
	})
}

func TestReadHonoursItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := graphio.Read(ctx, []string{"testdata/null.avro"}, options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
