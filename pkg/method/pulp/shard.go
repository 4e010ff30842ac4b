package pulp

import (
	"context"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
)

// A Shard is a method.Shard with what PuLP needs besides.
type Shard struct {
	method.Shard
	Variant Variant
	// Degrees has an entry for each of Parts, and Cuts one for each part of the whole
	// graph. They are read only by the phases that need them.
	Degrees []int32
	Cuts    []int64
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
