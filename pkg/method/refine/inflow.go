package refine

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// outweighsEviction reports whether v may gain more in its target than that share of what the
// eviction that it causes will lose.
func (j *jet) outweighsEviction(v int32, share float64) bool {
	r := &j.ratings[v]
	cost := share * j.evictionCosts[r.target]
	return cost == 0 || float64(r.gain())+j.temperature*float64(r.inner) > cost*j.tracker.Size(v)
}

// limitInflow charges the whole toll where far more would enter a part than leave it.
// Else all the fringe of a graph would rush into the part that holds its core, at
// every step, and be thrown out again.
func (j *jet) limitInflow() {
	const surge = 0.25 // of the part's limit
	inflows := parallel.Totals(j.Threads, len(j.candidates), 1, j.K(), func(inflows []int64, chunk, _ int) {
		for _, candidate := range j.candidates[chunk] {
			size := int64(j.tracker.Size(candidate.vertex))
			inflows[candidate.part] += size
			inflows[j.parts[candidate.vertex]] -= size
		}
	})
	floods := func(part int32) bool { return float64(inflows[part]) > surge*float64(j.Limits[0][part]) }
	parallel.Each(j.Threads, len(j.candidates), func(_, chunk int) {
		j.candidates[chunk] = slices.DeleteFunc(j.candidates[chunk], func(candidate move) bool {
			barred := floods(candidate.part) && !j.outweighsEviction(candidate.vertex, 1)
			if barred {
				j.isCandidate.remove(candidate.vertex)
			}
			return barred
		})
	})
}

// estimateEvictionCosts estimates for each full part what evicting a unit of weight would lose.
func (j *jet) estimateEvictionCosts() {
	// A part is full with under 1% of room, and its toll is what its cheapest 5% lose at most.
	const spareRoom, quantile = 0.01, 0.05
	full := func(part int32) bool { return j.tracker.Room(part) < spareRoom*float64(j.Limits[0][part])+1 }
	gains, _ := j.sample(func(_ *affinities, v int32) (int32, float64) {
		switch own, r, size := j.parts[v], &j.ratings[v], j.tracker.Size(v); {
		case size == 0 || !full(own):
			return nowhere, 0
		case r.target != nowhere && j.tracker.Fits(v, r.target):
			return own, float64(min(r.gain(), 0)) / size
		default:
			return own, float64(-r.inner) / size
		}
	})
	for part, sample := range gains {
		if j.evictionCosts[part] = 0; len(sample) > 0 {
			j.evictionCosts[part] = -sample[int(quantile*float64(len(sample)))].key
		}
	}
}
