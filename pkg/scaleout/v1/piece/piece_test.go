package piece

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sunder-graph/sunder/pkg/runner/stream"
)

func cut(t *testing.T, memory, lines string, visit func(*Piece)) {
	t.Helper()
	stage := func(task *stream.Task) error {
		return Each(task, func(p *Piece) error { visit(p); return nil })
	}
	if _, err := stream.Run(stage, strings.NewReader(lines), io.Discard, func(string) string { return memory }); err != nil {
		t.Fatal(err)
	}
}

func TestOnlyAHubThatFitsNoPieceIsSplit(t *testing.T) {
	// 32 bytes hold two vertices with four arcs, or one with six.
	lines := "0\t1\n1\t0 2 3\n1\t4\n2\t1 3 4 5\n2\t6 7 8\n2\t9\n3\t\n"
	var got []string
	cut(t, "32", lines, func(p *Piece) {
		got = append(got, fmt.Sprint(p.Vertices, p.Offsets, p.Targets, p.Fragment, p.Continued))
	})
	want := []string{
		"[0] [0 1] [1] false false",
		"[1] [0 4] [0 2 3 4] false false",
		"[2] [0 7] [1 3 4 5 6 7 8] true false",
		"[2] [0 1] [9] true true",
		"[3] [0 0] [] false false",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestLocalPutsGhostsAfterOwnVertices(t *testing.T) {
	var got string
	cut(t, "", "7\t9:2 50:3\n9\t7:2 3:1 50:4\n", func(p *Piece) {
		g, numbers := p.Local()
		got = fmt.Sprint(g.Targets, g.EdgeWeights, numbers)
	})
	if want := "[1 2 0 3 2] [2 3 2 1 4] [7 9 50 3]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
