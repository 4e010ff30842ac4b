package replication_test

import (
	"reflect"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
)

func TestFiguresCountedByHand(t *testing.T) {
	// Left 0, 1 and the lone 2; right 3 and 4. Part 0 has 0-3, 0-4 and 1-4, and part 1 has 1-3.
	g := graphtest.Edges(5, 0, 3, 0, 4, 1, 3, 1, 4)
	parts := []int32{0, 0, 1, 0, 0, 1, 0, 0}
	side := &replication.Side{Vertices: 2, Replicated: 1, Copies: 3, ReplicationFactor: 1.5}
	want := replication.Figures{Vertices: 4, Edges: 4, K: 2, ReplicationFactor: 1.5, Left: side, Right: side, EdgeImbalance: 0.5, Imbalance: 0.5, Messages: 4}
	if got := replication.Of(g, 3, parts, 2, 2); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	want.Left, want.Right = nil, nil
	if got := replication.Of(g, 0, parts, 2, 1); got != want {
		t.Errorf("with one side got %+v, want %+v", got, want)
	}
}

func TestTheMasterIsTheFirstPart(t *testing.T) {
	copies := replication.NewCopies(12)
	copies.Set([]int32{3, 0})
	copies.Set([]int32{5, 11, 5, 3, 11})
	if master, mirrors := copies.Parts[0], string(copies.AppendMirrors(nil)); master != 5 || mirrors != "3,11" {
		t.Errorf("got the master %d and the mirrors %s", master, mirrors)
	}
}
