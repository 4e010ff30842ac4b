package spinner

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

func TestScore(t *testing.T) {
	// The shard is one vertex of part 0, with one neighbour there and three in
	// part 1. Each part may hold 16.
	for _, c := range []struct {
		name  string
		loads []int64
		want  int32
	}{
		{"3/4 - 12/16 beats 1/4 - 8/16", []int64{8, 12, 8}, 1},
		{"3/4 - 16/16 only ties with 1/4 - 8/16", []int64{8, 16, 8}, 0},
		{"0 - 1/16 beats 3/4 - 15/16", []int64{8, 15, 1}, 2},
	} {
		s := Shard{Shard: method.Shard{
			Problem: method.Problem{Graph: &graph.Graph{Offsets: []int64{0, 4}, Targets: []int32{1, 2, 3, 4}}, Limits: balance.Loads{{16, 16, 16}}},
			Parts:   []int32{0, 0, 1, 1, 1}, Loads: balance.Loads{c.loads},
		}}
		if got, own := s.newWorker().request(0, 1); got != c.want || own != -0.25 {
			t.Errorf("%s: the vertex scores %v and asks for part %d", c.name, own, got)
		}
	}
}

func TestChanceIsRoomOverDemand(t *testing.T) {
	// In each of two shards, four vertices ask for part 1 and one for part 2.
	s := Shard{requests: []int32{0, 1, 1, 1, 1, 2}, Shard: method.Shard{
		Problem: method.Problem{Graph: graphtest.Edges(6), Limits: balance.Loads{{16, 16, 16}}},
		Parts:   make([]int32, 6), Loads: balance.Loads{{12, 14, 10}}, Peers: 2,
	}}
	if got, want := s.chances(), []float64{1, 2.0 / 8, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFindsCliquesOnAnyThreads(t *testing.T) {
	g := graphtest.Cliques(500, 10)
	p := method.Even(g, 4, 0.05)
	one, _ := Partition(t.Context(), p)
	p.Threads = 3
	if three, _ := Partition(t.Context(), p); !slices.Equal(one, three) {
		t.Error("the parts differ on three threads")
	}
	if cut := tally.Of(g, one, 4, 1).TotalCut(); cut > 499 {
		t.Errorf("the cut is %d, and only 499 edges lie between cliques", cut)
	}
}
