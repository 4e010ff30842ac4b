package graphio_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

type options = graphio.Options

// A readCase is a file and what should come of it.
type readCase struct {
	name, text string
	options    options
	// want is the graph as show prints it or, after "!", a part of the error.
	want string
	// says is a part of what was detected, or of a note.
	says string
}

func runCases(t *testing.T, file string, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { c.check(t, write(t, t.TempDir(), file, c.text)) })
	}
}

func (c readCase) check(t *testing.T, paths ...string) {
	t.Helper()
	var said notes
	input, err := readEveryWay(progress.Watched(t.Context(), &said), t, paths, c.options)
	if message, refused := strings.CutPrefix(c.want, "!"); refused {
		if err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("got the error %v, want one with %q", err, message)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := show(input); got != c.want {
		t.Errorf("got %q, want %q (%s)", got, c.want, input.Detected)
	}
	if all := input.Detected + "\n" + strings.Join(said, "\n"); !strings.Contains(all, c.says) {
		t.Errorf("%q does not say %q", all, c.says)
	}
}

type notes []string

func (*notes) Phase(string)       {}
func (*notes) Percent(int)        {}
func (*notes) Figure(string, any) {}
func (n *notes) Note(text string) { *n = append(*n, text) }

func write(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

// show prints the edges, sorted, as "a-b" or "a-b:weight", and a vertex without any as its id.
func show(input *graphio.Input) string {
	var items []string
	g := input.Graph
	for v := range int32(g.Vertices()) {
		targets, weights := g.Arcs(v)
		if len(targets) == 0 {
			items = append(items, input.IDs.Text(v))
		}
		for i, u := range targets {
			if a, b := input.IDs.Text(v), input.IDs.Text(u); a < b {
				items = append(items, a+"-"+b+showWeight(input.Weighted, weights.At(i), g.Decimals))
			}
		}
	}
	slices.Sort(items)
	return strings.Join(items, " ")
}

func showWeight(weighted bool, units int64, decimals int) string {
	if !weighted {
		return ""
	}
	return string(table.AppendDecimal([]byte(":"), units, decimals))
}

// readEveryWay is Read, held to what the stream and the mappers make of the same files.
func readEveryWay(ctx context.Context, t *testing.T, paths []string, o options) (*graphio.Input, error) {
	t.Helper()
	o.Threads = 3
	input, err := graphio.Read(ctx, paths, o)
	if err != nil && !errors.Is(err, fault.ErrInput) {
		t.Fatalf("%v is no fault of the input", err)
	}
	var streamed model
	src, streamErr := source.Open(t.Context(), paths, source.Options(o))
	if streamErr == nil {
		defer src.Close()
		streamErr = src.Each(streamed.add)
		compareSplits(t, src, streamed.records, streamErr)
	}
	if err != nil || streamErr != nil {
		// Only the builder sees totals and memory, and it names no file.
		if fmt.Sprint(err) != fmt.Sprint(streamErr) && (streamErr != nil || strings.HasPrefix(err.Error(), paths[0])) {
			t.Fatalf("Read gives %v, and Each %v", err, streamErr)
		}
		return nil, err
	}
	compareRows(t, paths, o)
	comparePacked(t, paths, o, input)
	described := graphio.Description(src.Description())
	if described.Unlisted, described.EdgesToUnlisted = input.Unlisted, input.EdgesToUnlisted; described != input.Description {
		t.Errorf("Read says %+v, and Each %+v", input.Description, described)
	}
	streamed.compare(t, "Each", input)
	if files, dialect, ok := src.Splittable(); ok {
		if mapped, ok := mapLines(t, files, dialect); ok {
			mapped.compare(t, "a mapper", input)
		}
	}
	return input, nil
}

// comparePacked reads the files packed, from a few edges on or else when all are read.
func comparePacked(t *testing.T, paths []string, o options, want *graphio.Input) {
	t.Helper()
	got, err := graphio.Read(packed.WithPolicy(t.Context(), func(vertices, arcs int64) bool { return vertices > 0 || arcs > 4 }), paths, o)
	if err != nil {
		t.Fatalf("packed, %v", err)
	}
	g := got.Graph
	if g.Packed == nil && g.Vertices() > 0 || g.Edges() != want.Graph.Edges() || got.Repairs != want.Repairs || got.Description != want.Description ||
		g.Decimals != want.Graph.Decimals || !reflect.DeepEqual(g.VertexWeights, want.Graph.VertexWeights) || !reflect.DeepEqual(g.Offsets, want.Graph.Offsets) {
		t.Fatalf("packed, it is %+v with %+v, and not %+v with %+v", g, got, want.Graph, want)
	}
	for v := range int32(g.Vertices()) {
		targets, weights := g.Arcs(v)
		if wanted, wantedWeights := want.Graph.Arcs(v); !slices.Equal(targets, wanted) || !slices.Equal(weights, wantedWeights) || got.IDs.Text(v) != want.IDs.Text(v) {
			t.Fatalf("packed, vertex %d has the arcs %v %v, and not %v %v", v, targets, weights, wanted, wantedWeights)
		}
	}
}

// compareSplits holds the splits of a source, which has been read, to its records or its error.
func compareSplits(t *testing.T, src *source.Source, want []string, wantErr error) {
	t.Helper()
	whole, ok := src.Splits(1 << 40)
	if !ok {
		return
	}
	splits, _ := src.Splits(whole[0].Bytes / (2 + whole[0].Bytes%5)) // 2 to 6 pieces
	got, total, err := readSplits(t, splits)
	if err == nil {
		err = total.Conclude(t.Context(), splits[0].Name)
	}
	switch damaged := strings.Contains(fmt.Sprint(wantErr), "cut short or corrupt"); {
	case damaged && err != nil, strings.Contains(fmt.Sprint(wantErr), "--weighted is given"):
	case fmt.Sprint(err) != fmt.Sprint(wantErr):
		t.Fatalf("%d splits give %v, and Each %v", len(splits), err, wantErr)
	case err == nil && (!slices.Equal(got.records, want) || total.Skipped != src.Description().Skipped):
		t.Fatalf("%d splits give %.300q and skip %d, and Each %.300q", len(splits), fmt.Sprint(got.records), total.Skipped, fmt.Sprint(want))
	}
}

// readSplits reads as tasks do, which get each split as JSON.
func readSplits(t *testing.T, splits []source.Split) (got model, total source.Report, err error) {
	for _, split := range splits {
		var sent source.Split
		if text, err := json.Marshal(split); err != nil || json.Unmarshal(text, &sent) != nil {
			t.Fatalf("%+v does not travel as JSON", split)
		}
		report, err := source.ReadSplit(t.Context(), sent, got.add)
		if total.Add(report); err != nil {
			return got, total, err
		}
	}
	return got, total, nil
}

// mapLines parses as mappers do, with no line numbers. They give up at a line that they cannot read.
func mapLines(t *testing.T, files []string, dialect lines.Dialect) (mapped model, ok bool) {
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if suffix := filepath.Ext(file); suffix == ".gz" || suffix == ".bz2" {
			return mapped, false
		}
		parser := lines.NewParser(dialect)
		for _, line := range strings.Split(strings.ReplaceAll(string(text), "\r", "\n"), "\n") {
			records, err := parser.Parse([]byte(line))
			if err != nil {
				return mapped, false
			}
			for _, record := range records {
				_ = mapped.add(record)
			}
		}
	}
	return mapped, true
}

// A model is a graph in maps, built without Read's code.
type model struct {
	records   []string
	vertices  map[string]bool
	arcs      map[[2]string][]float64
	precision lines.Precision
}

func (m *model) add(record source.Record) error {
	m.records = append(m.records, string(record.From)+" "+string(record.To)+" "+strconv.FormatFloat(record.Weight, 'g', -1, 64))
	if m.vertices == nil {
		m.vertices, m.arcs = map[string]bool{}, map[[2]string][]float64{}
	}
	if m.vertices[string(record.From)] = true; record.To != nil {
		arc := [2]string{string(record.From), string(record.To)}
		m.vertices[arc[1]], m.arcs[arc] = true, append(m.arcs[arc], record.Weight)
		m.precision.Observe(record.Weight)
	}
	return nil
}

func (m *model) listing(from, to string) (l graph.Listing) {
	for _, weight := range m.arcs[[2]string{from, to}] {
		l.Count, l.Weight = l.Count+1, l.Weight+lines.Scale(weight, m.precision.Decimals())
	}
	return l
}

func (m *model) compare(t *testing.T, reader string, input *graphio.Input) {
	t.Helper()
	var items []string
	var repairs graph.Repairs
	alone := maps.Clone(m.vertices)
	for arc, weights := range m.arcs {
		a, b := min(arc[0], arc[1]), max(arc[0], arc[1])
		if a == b {
			repairs.Loops += int64(len(weights))
		} else if a == arc[0] || m.arcs[[2]string{a, b}] == nil {
			weight := repairs.Merge(m.listing(a, b), m.listing(b, a), input.Mirrored)
			items = append(items, a+"-"+b+showWeight(input.Weighted, weight, m.precision.Decimals()))
			delete(alone, a)
			delete(alone, b)
		}
	}
	items = slices.AppendSeq(items, maps.Keys(alone))
	slices.Sort(items)
	if got, want := strings.Join(items, " "), show(input); got != want || repairs != input.Repairs {
		t.Errorf("%s gives %.300q %+v, and Read %.300q %+v", reader, got, repairs, want, input.Repairs)
	}
}

// path is an edge list of 1 - 2 - ... - (edges+1), with each line made by format.
func path(edges int, format string) string {
	var text strings.Builder
	for i := 1; i <= edges; i++ {
		fmt.Fprintf(&text, format, strconv.Itoa(i), strconv.Itoa(i+1))
	}
	return text.String()
}
