package pulp

import (
	"context"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// A Shard is the vertices that one process sweeps: all of them, or a range. The
// arcs of a range may lead to numbers past its last vertex, which stand for the
// vertices of other shards and never move.
type Shard struct {
	method.Problem
	Variant Variant
	// Parts and Degrees have an entry for each number that an arc leads to.
	Parts, Degrees []int32
	// Loads and Cuts describe the parts of the whole graph. Cuts and Degrees are
	// read only by the phases that need them.
	Loads balance.Loads
	Cuts  []int64
	// Peers is the number of shards that are swept at once, from the same loads.
	// Each expects the others to do as it does, and so books a move that often.
	Peers int64
}

// Run sweeps the shard under each phase's rule in turn, and updates Parts, Loads
// and Cuts. It fails only if ctx ends.
func (s *Shard) Run(ctx context.Context, phases []Phase) error {
	if s.K() <= math.MaxUint8+1 {
		return run[uint8](ctx, s, phases)
	}
	return run[int32](ctx, s, phases)
}

// A label is a part's number. A sweep spends its time waiting for the labels of
// neighbours, and bytes stay in cache four times as long.
type label interface{ uint8 | int32 }

func run[L label](ctx context.Context, s *Shard, phases []Phase) error {
	w := newSweeper[L](s)
	for i, phase := range phases {
		if err := w.run(ctx, phase, random.Hash(s.Seed, i)); err != nil {
			return err
		}
	}
	for v, part := range w.labels {
		s.Parts[v] = int32(part)
	}
	return nil
}
