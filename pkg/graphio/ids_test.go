package graphio_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graphio"
)

func texts(ids *graphio.IDs) []string {
	var all []string
	for v := range int32(ids.Len()) {
		all = append(all, ids.Text(v))
	}
	return all
}

func TestIntegersComeFirstInNumericOrder(t *testing.T) {
	for text, want := range map[string]string{
		"6 5\n5 4\n":                         "4 5 6",
		"10 9\n9 100\n":                      "9 10 100",
		"2000000000 3\n":                     "3 2000000000",
		"b 9000000000\n2 a\n3000000000 02\n": "2 3000000000 9000000000 b a 02",
	} {
		input, err := graphio.Read(t.Context(), []string{write(t, t.TempDir(), "g", text)}, options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := texts(input.IDs); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("got %q, want %s", got, want)
		}
		for i, id := range strings.Fields(want) {
			if v, found := input.IDs.Lookup([]byte(id)); !found || int(v) != i {
				t.Errorf("%s is vertex %d, %v; want %d", id, v, found, i)
			}
		}
		for _, id := range []string{"", "1", "7", "4294967300", "c"} {
			if _, found := input.IDs.Lookup([]byte(id)); found {
				t.Errorf("found %q among %s", id, want)
			}
		}
	}
}

func TestArcsKeepDirectionAndSides(t *testing.T) {
	for _, c := range []struct {
		name, text string
		twoSided   bool
		from, to   string
		ends       []int32
		weights    []int64
	}{
		{"g.csv", "from,to,weight\nb,a,.5\na,a,2\nb,a,1\n", false, "b a", "b a", []int32{0, 1, 1, 1, 0, 1}, []int64{5, 20, 10}},
		{"g.graph", "2 1\n2\n\n", false, "1 2", "1 2", []int32{0, 1}, nil},
		{"g", "% bip unweighted\n2 1\n1 1\n2 x\n", true, "1 2", "1 x", []int32{1, 0, 0, 0, 1, 1}, nil},
		{"g.adj", "a b a\nc\n", true, "a c", "b a", []int32{0, 0, 0, 1}, nil},
		{"g", banner + "coordinate pattern general\n1 3 1\n1 3\n", true, "1", "3", []int32{0, 0}, nil},
		{"g", banner + "coordinate pattern symmetric\n2 2 1\n2 1\n", true, "1 2", "1 2", []int32{0, 1, 1, 0}, nil},
	} {
		read := graphio.ReadDirected
		if c.twoSided {
			read = graphio.ReadTwoSided
		}
		arcs, err := read(t.Context(), []string{write(t, t.TempDir(), c.name, c.text)}, options{})
		if err != nil {
			t.Fatal(err)
		}
		got := []any{strings.Join(texts(arcs.From), " "), strings.Join(texts(arcs.To), " "), arcs.Ends, arcs.Weights}
		if want := []any{c.from, c.to, c.ends, c.weights}; !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, want %v", c.text, got, want)
		}
	}
}

func TestASkippedMetisVertexWeighsOne(t *testing.T) {
	file := write(t, t.TempDir(), "g.graph", "3 0 010 2\n2 3\n4 x\n5 6\n\n")
	input, err := graphio.Read(t.Context(), []string{file}, options{SkipBadLines: true})
	if want := [][]int64{{2, 1, 5}, {3, 1, 6}}; err != nil || !reflect.DeepEqual(input.Graph.VertexWeights, want) {
		t.Errorf("got %+v, %v; want %v", input, err, want)
	}
}

func TestVertexWeights(t *testing.T) {
	dir := t.TempDir()
	edges := []string{write(t, dir, "g", "a b\nb c\n")}
	input, err := graphio.Read(t.Context(), edges, options{VertexWeights: write(t, dir, "w", "vertex,cpu,disk\nc,3,4.0\na,0,7\n")})
	if want := [][]int64{{0, 1, 3}, {7, 1, 4}}; err != nil || !reflect.DeepEqual(input.Graph.VertexWeights, want) {
		t.Errorf("got %+v, %v; want %v", input, err, want)
	}
	for text, want := range map[string]string{
		"a\t1\nz\t1\n":             `w:2: the vertex "z" is not in the graph`,
		"a\t1\na\t1\n":             `w:2: the vertex "a" has a weight already`,
		"a\t1\nb\t0.5\n":           `w:2: found "0.5"`,
		"a\t-1\n":                  `w:1: found "-1"`,
		"a\t9223372036854775807\n": "more than 2^61",
	} {
		if _, err := graphio.Read(t.Context(), edges, options{VertexWeights: write(t, dir, "w", text)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
