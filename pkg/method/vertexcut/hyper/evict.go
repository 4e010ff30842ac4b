package hyper

import (
	"cmp"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// An eviction is a node that could leave a part that is too heavy.
type eviction struct {
	node int32
	loss float64 // of pull, for each edge that leaves
}

// evict brings every part within the limit, by the moves that lose least pull for the
// edges that they take away. Where no such move is left, nodes become unplaced.
func (r *Refiner) evict(curve *Curve) {
	limit := r.Limit
	var evictions []eviction
	for v, part := range r.Parts {
		if part != Unplaced && r.Loads[part] > limit {
			evictions = append(evictions, eviction{node: int32(v)})
		}
	}
	parallel.For(r.threads, len(evictions), 256, func(worker, lo, hi int) {
		affinities := r.affinities[worker]
		for _, e := range evictions[lo:hi] {
			affinities.prefetch(r.Placement, r.Nets.Of(e.node))
		}
		for i := lo; i < hi; i++ {
			v := evictions[i].node
			affinities.Sum(r.Placement, v, curve)
			loss := affinities.Towards[r.Parts[v]] - affinities.Towards[r.strongest(affinities, v, r.Lightest(), limit)]
			evictions[i].loss = float64(loss) / float64(r.Weights[v])
		}
	})
	slices.SortFunc(evictions, func(a, b eviction) int {
		if a.loss != b.loss {
			return cmp.Compare(a.loss, b.loss)
		}
		return int(a.node - b.node)
	})
	for _, e := range evictions {
		if v := e.node; r.Loads[r.Parts[v]] > limit && r.Loads[r.Lightest()]+r.Weights[v] <= limit {
			r.affinities[0].Sum(r.Placement, v, curve)
			r.Move(v, r.strongest(r.affinities[0], v, r.Lightest(), limit))
		}
	}
	for _, e := range evictions {
		if r.Loads[r.Parts[e.node]] > limit {
			r.Move(e.node, Unplaced)
		}
	}
}
