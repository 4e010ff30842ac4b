// Package promises holds every algorithm, on each of its engines, to Sunder's
// five promises, on seeded inputs with awkward ids and every kind of mess.
package promises

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// An input is a CSV file, with what it holds by a count of the test's own.
type input struct {
	path, content string
	weighted      bool
	ids           map[string]bool
	edges         map[[2]string]float64 // the lower id first
	repairs       graph.Repairs
}

var awkward = []string{"007", "7", "-7", "1e3", "a b", "a\tb", "a,b", `"quoted"`, `back\slash`, "=1+1", "Zoë", "9223372036854775807"}

// drawInput makes a ring of loose communities, with a hub, repeats in both
// directions, and loops. An even seed adds weights, and an id with a line break,
// which the mappers must leave to the driver.
func drawInput(t *testing.T, seed uint64, vertices int) input {
	t.Helper()
	in := input{path: filepath.Join(t.TempDir(), "graph.csv"), weighted: seed%2 == 0, ids: map[string]bool{}, edges: map[[2]string]float64{}}
	names := append([]string{}, awkward...)
	if in.weighted {
		names = append(names, "two\nlines")
	}
	for len(names) < vertices {
		names = append(names, fmt.Sprintf([]string{"%d", "v%d"}[len(names)%2], 1000+len(names)))
	}
	draws := random.New(seed)
	random.Shuffle(draws, names)

	var text strings.Builder
	out, seen := csv.NewWriter(&text), map[[2]string]bool{}
	write := func(row ...string) {
		if !in.weighted {
			row = row[:2]
		}
		if err := out.Write(row); err != nil {
			t.Fatal(err)
		}
	}
	add := func(u, v int) {
		weight := float64(draws.Below(12)) / 4
		write(names[u], names[v], strconv.FormatFloat(weight, 'f', -1, 64))
		in.count(names[u], names[v], weight, seen)
	}
	write("source", "target", "weight")
	for v := range vertices - 5 {
		for range 3 {
			add(v, (v+draws.Below(8))%(vertices-5))
		}
		if v%9 == 0 {
			add(v, 1)
			add(1, v)
		}
	}
	for v := vertices - 5; v < vertices; v++ {
		add(v, v)
	}
	out.Flush()
	in.content = text.String()
	if err := os.WriteFile(in.path, []byte(in.content), 0o444); err != nil {
		t.Fatal(err)
	}
	return in
}

func (in *input) count(from, to string, weight float64, seen map[[2]string]bool) {
	in.ids[from], in.ids[to] = true, true
	switch {
	case from == to:
		in.repairs.Loops++
		return
	case seen[[2]string{from, to}]:
		in.repairs.Repeats++
	case seen[[2]string{to, from}]:
		in.repairs.Reversed++
	}
	seen[[2]string{from, to}] = true
	if edge := [2]string{min(from, to), max(from, to)}; in.weighted {
		in.edges[edge] += weight
	} else {
		in.edges[edge] = 1
	}
}

// partsOf reads tsv output, which quotes an id only if it has to.
func partsOf(t *testing.T, output string) map[string]int {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(output))
	reader.Comma, reader.LazyQuotes = '\t', true
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	parts := map[string]int{}
	for _, row := range rows {
		if parts[row[0]], err = strconv.Atoi(row[1]); err != nil {
			t.Fatal(err)
		}
	}
	if len(parts) != len(rows) {
		t.Fatalf("%d rows name %d vertices", len(rows), len(parts))
	}
	return parts
}
