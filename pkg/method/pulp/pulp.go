// Package pulp is Slota, Madduri and Rajamanickam's PuLP: label propagation that
// alternates between balancing the parts and refining their cut, with no
// hierarchy and so little memory.
//
// It serves Sunder's own binaries and is not a stable API.
package pulp

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// Partition runs a variant from hashed parts. The paper's phases can end above a
// limit; the parts are then rebalanced, and refined once more. A part can still be
// empty if vertices weigh nothing, so callers rebalance too.
func Partition(ctx context.Context, p method.Problem, variant Variant) ([]int32, error) {
	s, last := newShard(p, variant), RefineVertices
	err := s.stage(ctx, VertexPhases())
	if err == nil && variant != Plain {
		last, err = RefineEdges, s.stage(ctx, EdgePhases())
	}
	if err != nil || s.Loads.Overload(p.Limits) == 0 {
		return s.Parts, err
	}
	if err := refine.Rebalance(ctx, p, s.Parts); err != nil {
		return nil, err
	}
	s.Loads = balance.LoadsOf(p.Graph, s.Parts, p.K())
	return s.Parts, s.stage(ctx, []Phase{last})
}

// stage runs phases on the whole graph, with fresh draws.
func (s *Shard) stage(ctx context.Context, phases []Phase) error {
	if s.Variant.BoundsCuts(phases[0]) {
		s.Cuts = tally.Of(s.Graph, s.Parts, s.K(), s.Threads).Cut
	}
	s.Seed = random.Hash(s.Seed, phases[0])
	return s.Run(ctx, phases)
}

// newShard holds the whole graph, in hashed parts.
func newShard(p method.Problem, variant Variant) *Shard {
	s := &Shard{Shard: method.Whole(p, hashing.Partition(p)), Variant: variant, Degrees: make([]int32, p.Graph.Vertices())}
	for v := range s.Degrees {
		s.Degrees[v] = int32(p.Graph.Degree(int32(v)))
	}
	return s
}
