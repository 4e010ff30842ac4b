package refined

import (
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// ring has n nodes and n nets in a circle. A node is in 4 of the 12 nets nearest to it.
func ring(n int) level {
	draws, nets := random.New(1), hyper.Lists{Offsets: []int64{0}}
	for _, at := range draws.Permutation(n) {
		for _, step := range draws.Permutation(12)[:4] {
			nets.Items = append(nets.Items, (at+step)%int32(n))
		}
		nets.Offsets = append(nets.Offsets, int64(len(nets.Items)))
	}
	return contract(hyper.New(nets, n), nets.Transposed(n), coarsen.Singletons(n), n, 1)
}

func TestEachPhaseLowersTheCopies(t *testing.T) {
	const n, k = 4000, 4
	l, s := ring(n), settings{k: k, limit: 4 * n / k * 103 / 100, seed: 1, threads: 1}
	top := s.placeTop(t.Context(), l).Mirrors()
	for try := range mostTries {
		p := hyper.NewPlacement(l.Hypergraph, k, s.limit, nil)
		p.Stream(t.Context(), random.New(random.Hash(s.seed, try)).Permutation(n))
		streamed := p.Mirrors()
		if refine(t.Context(), p, 1, topLeaveChances); p.Mirrors() > streamed*3/4 || p.Mirrors() < top {
			t.Errorf("try %d streams to %d mirrors and refines to %d, and the best try has %d", try, streamed, p.Mirrors(), top)
		}
	}
	if levelled := s.place(t.Context(), l).Mirrors(); levelled > top/2 {
		t.Errorf("many levels leave %d mirrors, and one leaves %d", levelled, top)
	}
}
