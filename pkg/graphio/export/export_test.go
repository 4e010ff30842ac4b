package export_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/export"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

type failer interface{ Fatalf(string, ...any) }

func read(t *testing.T, fail failer, path string, content []byte, options graphio.Options) *graphio.Input {
	if err := os.WriteFile(path, content, 0o666); err != nil {
		fail.Fatalf("%v", err)
	}
	input, err := graphio.Read(t.Context(), []string{path}, options)
	if err != nil {
		fail.Fatalf("%v in %q", err, content)
	}
	return input
}

func written(t *testing.T, fail failer, name string, input *graphio.Input) []byte {
	format, err := export.Choose(name, "")
	var out bytes.Buffer
	if err == nil {
		err = format.Write(t.Context(), &out, input.Graph, input.IDs)
	}
	if err != nil {
		fail.Fatalf("%s: %v", name, err)
	}
	return out.Bytes()
}

// arcs lists each vertex and each arc with its weight, under the given names.
func arcs(input *graphio.Input, name func(int32) string) []string {
	var all []string
	for v := range int32(input.IDs.Len()) {
		all = append(all, name(v))
		targets, weights := input.Graph.Arcs(v)
		for i, u := range targets {
			all = append(all, name(v)+"\x00"+name(u)+"\x00"+string(table.AppendDecimal(nil, weights.At(i), input.Graph.Decimals)))
		}
	}
	slices.Sort(all)
	return all
}

func TestEveryFormatReadsBack(t *testing.T) {
	dir := t.TempDir()
	awkward := []string{"a", "b c", " d", "e,f", "g;h", "i\tj", "k\nl", `"m"`, `n\`, "#o", "# p", "é&amp;", "007", "1", "2", "source", "target", "{}", "1:", "NA", "(q)"}
	rapid.Check(t, func(rt *rapid.T) {
		id := rapid.SampledFrom(rapid.SampledFrom([][]string{awkward, {"1", "2", "3", "5", "80"}}).Draw(rt, "ids"))
		name := rapid.SampledFrom(export.Names()).Draw(rt, "format")
		weighted := name != "adjacency" && name != "npy" && rapid.Bool().Draw(rt, "weighted")
		csv := []byte("from,to,weight\n")
		for range rapid.IntRange(1, 6).Draw(rt, "edges") {
			csv = append(table.AppendQuoted(csv, []byte(id.Draw(rt, "from"))), ',')
			csv = append(table.AppendQuoted(csv, []byte(id.Draw(rt, "to"))), ",3\n"...)
		}
		original := read(t, rt, filepath.Join(dir, "in"), csv, graphio.Options{Separator: "comma", Unweighted: !weighted})
		options, rename := graphio.Options{}, original.IDs.Text
		switch name {
		case "gml":
			options.IDs = "label"
		case "metis", "mtx", "pajek":
			rename = func(v int32) string { return strconv.Itoa(int(v) + 1) }
		case "npy", "npz":
			if name == "npz" || !original.IDs.Numeric() {
				rename = func(v int32) string { return strconv.Itoa(int(v)) }
			}
		}
		content := written(t, rt, name, original)
		again := read(t, rt, filepath.Join(dir, "out."+strings.TrimSuffix(name, "acency")), content, options)
		if got, want := arcs(again, again.IDs.Text), arcs(original, rename); !slices.Equal(got, want) {
			rt.Fatalf("%q gives %q, want %q", content, got, want)
		}
	})
}

func TestMetisGetsWholeWeightsOf32Bits(t *testing.T) {
	for weights, want := range map[[2]string]string{
		{"0.25", "0"}:            "3 2 001\n2 25\n1 25 3 1\n2 1\n",
		{"0.3333333333333", "1"}: "3 2 001\n2 33333333\n1 33333333 3 100000000\n2 100000000\n",
		{"30000000000", "500"}:   "3 2 001\n2 300000000\n1 300000000 3 5\n2 5\n",
	} {
		input := read(t, t, filepath.Join(t.TempDir(), "g"), []byte("a b "+weights[0]+"\nb c "+weights[1]+"\n"), graphio.Options{Weighted: true})
		if got := string(written(t, t, "metis", input)); got != want {
			t.Errorf("%v: got %q, want %q", weights, got, want)
		}
	}
}
