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
)

// Partition runs a variant from hashed parts. As in the paper, the result may
// miss a bound, so callers rebalance it.
func Partition(ctx context.Context, p method.Problem, variant Variant) ([]int32, error) {
	s := newShard(p, variant)
	if err := s.Run(ctx, VertexPhases()); err != nil || variant == Plain {
		return s.Parts, err
	}
	if variant == MM {
		s.Cuts = tally.Of(p.Graph, s.Parts, p.K(), p.Threads).Cut
	}
	s.Seed = random.Hash(p.Seed, BalanceEdges)
	return s.Parts, s.Run(ctx, EdgePhases())
}

// newShard holds the whole graph, in hashed parts.
func newShard(p method.Problem, variant Variant) *Shard {
	s := &Shard{Problem: p, Variant: variant, Parts: hashing.Partition(p), Degrees: make([]int32, p.Graph.Vertices()), Peers: 1}
	s.Loads = balance.LoadsOf(p.Graph, s.Parts, p.K())
	for v := range s.Degrees {
		s.Degrees[v] = int32(p.Graph.Degree(int32(v)))
	}
	return s
}
