package shard

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
)

func number(buffer []byte, v int32) []byte { return strconv.AppendInt(buffer, int64(v), 10) }

// tableText is what a table should hold, by brute force.
func tableText(g *graph.Graph, parts []int32, part int32, hops int, t Table) (text string) {
	near := make([]bool, len(parts))
	for v := range near {
		near[v] = parts[v] == part
	}
	for range hops {
		before := slices.Clone(near)
		for v := range near {
			near[v] = before[v] || slices.ContainsFunc(g.Neighbours(int32(v)), func(u int32) bool { return before[u] })
		}
	}
	for v, own := range parts {
		switch {
		case t == Vertices && own == part:
			text += fmt.Sprintln(v)
		case t == Halo && own != part && near[v]:
			text += fmt.Sprintf("%d\t%d\n", v, own)
		case t == Edges && own == part:
			for _, u := range g.Neighbours(int32(v)) {
				if parts[u] != part || int(u) > v {
					text += fmt.Sprintf("%d\t%d\n", v, u)
				}
			}
		}
	}
	return text
}

func TestShardsHoldWhatTheyShould(t *testing.T) {
	to := Folder{Path: filepath.Join(t.TempDir(), "shards"), Overwrite: true}
	rapid.Check(t, func(t *rapid.T) {
		g, k, hops := graphtest.Draw(t, 15), rapid.IntRange(1, 4).Draw(t, "k"), rapid.IntRange(0, 3).Draw(t, "hops")
		g.EdgeWeights = nil
		parts := rapid.SliceOfN(rapid.Int32Range(0, int32(k-1)), g.Vertices(), g.Vertices()).Draw(t, "parts")
		totals, err := VertexPartition{g, number, parts, k}.Write(context.Background(), to, hops, 2)
		if err != nil || totals.Edges != g.Edges() || totals.Vertices != int64(g.Vertices()) {
			t.Fatalf("got %+v, %v for %d vertices and %d edges", totals, err, g.Vertices(), g.Edges())
		}
		for part := range int32(k) {
			for table, name := range tableNames {
				got, err := os.ReadFile(fmt.Sprintf("%s/part-%05d/%s.tsv", to.Path, part, name))
				if want := tableText(g, parts, part, hops, Table(table)); err != nil || string(got) != want {
					t.Fatalf("the %s of part %d are %q (%v), want %q", name, part, got, err, want)
				}
			}
		}
	})
}

func TestAFailureLeavesTheOldShards(t *testing.T) {
	dir, broken := t.TempDir(), errors.New("broken")
	to := Folder{Path: filepath.Join(dir, "shards"), Overwrite: true}
	if _, err := (VertexPartition{graphtest.Path(2), number, []int32{0, 0}, 1}).Write(t.Context(), to, 1, 1); err != nil {
		t.Fatal(err)
	}
	_, err := to.Write(t.Context(), Shape{K: 9}, 2, func(_ int, part int32, _ Table, _ *Rows) error {
		if part == 5 {
			return broken
		}
		return nil
	})
	entries, _ := os.ReadDir(dir)
	old, _ := os.ReadFile(filepath.Join(to.Path, "part-00000", "edges.tsv"))
	if !errors.Is(err, broken) || len(entries) != 1 || string(old) != "0\t1\n" {
		t.Errorf("got %v, the folders %v and the edges %q", err, entries, old)
	}
}
