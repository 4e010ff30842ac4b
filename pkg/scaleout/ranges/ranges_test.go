package ranges

import (
	"bytes"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
)

// shuffle returns what each range gets of the rows that send writes.
func shuffle(t *rapid.T, send func(*block.Table)) func(to int) *block.Reader {
	var text bytes.Buffer
	lines := stream.NewWriter(&text)
	out := block.NewOutbox(lines, 0)
	send(out.Table("rows"))
	out.Close()
	_ = lines.Flush()
	return func(to int) *block.Reader {
		in := stream.NewReader(bytes.NewReader(text.Bytes()))
		return block.NewReader(func() ([]byte, bool) {
			for in.Next() {
				if _, receiver, _, rows := block.Split(in); receiver == to {
					return rows, true
				}
			}
			return nil, false
		}, func(err error) { t.Fatal(err) })
	}
}

// drawLevel builds the ranges of a small graph with repeats and hubs, and returns its edges' weights too.
func drawLevel(t *rapid.T) (built []*Builder, edges map[[2]int64]int64) {
	id := rapid.Int64Range(0, 20)
	sorted := func(name string) []int64 {
		return slices.Sorted(slices.Values(rapid.SliceOfNDistinct(id, 0, 3, rapid.ID).Draw(t, name)))
	}
	layout, edges := &Layout{Starts: sorted("starts"), Hubs: sorted("hubs")}, map[[2]int64]int64{}
	arcs := shuffle(t, func(table *block.Table) {
		sender := NewArcSender(layout, table)
		for range rapid.IntRange(1, 60).Draw(t, "edges") {
			from, to, weight := id.Draw(t, "from"), id.Draw(t, "to"), rapid.Int64Range(1, 9).Draw(t, "weight")
			sender.Send(Arc{from, to, false, weight})
			if sender.Send(Arc{to, from, true, weight}); from != to {
				edges[[2]int64{min(from, to), max(from, to)}] += weight
			}
		}
	})
	memory := rapid.SampledFrom([]int64{256, 1 << 20}).Draw(t, "memory")
	for index := range layout.Ranges() {
		b := &Builder{Merging: Merging{Weighted: true}, Range: Range{Layout: layout, Index: index}}
		if err := b.Build(func() *block.Reader { return arcs(index) }, memory); err != nil {
			t.Fatal(err)
		}
		built = append(built, b)
	}
	return built, edges
}

func TestRangesHoldEachEdgeOnceAndEachArcOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		built, want := drawLevel(t)
		edges, arcs, counted := map[[2]int64]int64{}, [2]map[[2]int64]int64{{}, {}}, int64(0)
		for _, b := range built {
			r := Read(shuffle(t, func(table *block.Table) { b.Write(table, 0) })(0), b.Layout, b.Index)
			for v, arc := range r.Edges() {
				from, to := r.IDs[v], r.IDs[r.Graph.Targets[arc]]
				if edges[[2]int64{min(from, to), max(from, to)}] += r.Graph.EdgeWeights[arc]; r.Layout.IsHub(from) && !r.Layout.IsHub(to) {
					t.Fatalf("the hub %d stores its arc to %d", from, to)
				}
			}
			all := r.AllArcs()
			for v, from := range r.IDs {
				targets, weights := all.Arcs(int32(v))
				for i, u := range targets {
					if to := r.IDs[u]; from < to {
						arcs[0][[2]int64{from, to}] += weights.At(i)
					} else {
						arcs[1][[2]int64{to, from}] += weights.At(i)
					}
				}
			}
			counted += b.Arcs
		}
		if !maps.Equal(edges, want) || !maps.Equal(arcs[0], want) || !maps.Equal(arcs[1], want) || counted != 2*int64(len(want)) {
			t.Fatalf("got the edges %v and %d arcs %v, want %v", edges, counted, arcs, want)
		}
	})
}

func TestEachGhostGetsItsOwnersValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		built, _ := drawLevel(t)
		published := shuffle(t, func(table *block.Table) {
			for _, r := range built {
				r.Publish(table, func(v int32, row *block.Writer) { row.Int(r.IDs[v] + 100) })
			}
		})
		for _, r := range built {
			rows := published(r.Index)
			for u, row := range r.Ghosts(rows) {
				if value := row.Int(); value != r.IDs[u]+100 {
					t.Fatalf("the ghost %d got %d", r.IDs[u], value)
				}
			}
			if rows.Next() {
				t.Fatalf("range %d got a value that it has no ghost for", r.Index)
			}
		}
	})
}

func TestOwnerByHand(t *testing.T) {
	l := Layout{Starts: []int64{10, 11, 1 << 62}}
	for id, want := range map[int64]int{0: 0, 9: 0, 10: 1, 11: 2, 1<<62 - 1: 2, 1 << 62: 3, 1<<63 - 1: 3} {
		if got := l.Owner(id); got != want {
			t.Errorf("%d is in range %d, want %d", id, got, want)
		}
	}
}

func TestCutEvensOutTheArcsAndSetsHubsAside(t *testing.T) {
	// Vertex 0 has 5,000 arcs. 1 to 100 have 30 each, and 101 to 400 have 10.
	sample := func(yield func([]int64) bool) {
		for v := range int64(401) {
			degree := int64(10)
			if v == 0 {
				degree = 5000
			} else if v <= 100 {
				degree = 30
			}
			for i := range degree {
				yield([]int64{v, 1000 + i})
				yield([]int64{v, 1000 + i}) // as from a second task
			}
		}
	}
	l, _, arcs := Sizing{Budget: budget.Bytes(64 << 10), Fewest: 20}.Cut(sample, 1)
	if !slices.Equal(l.Hubs, []int64{0}) || arcs != 11000 || l.Ranges() != 20 {
		t.Fatalf("got %+v and %d arcs", l, arcs)
	}
	for id, want := range map[int64]int{5: 0, 15: 1, 95: 9, 115: 10, 145: 11, 395: 19} {
		if got := l.Owner(id); got != want {
			t.Errorf("%d is in range %d of %v, want %d", id, got, l.Starts, want)
		}
	}
}
