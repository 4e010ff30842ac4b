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
	inflows := make([]float64, j.K())
	for _, chunk := range j.candidates {
		for _, candidate := range chunk {
			size := j.tracker.Size(candidate.vertex)
			inflows[candidate.part] += size
			inflows[j.parts[candidate.vertex]] -= size
		}
	}
	parallel.Each(j.Threads, len(j.candidates), func(_, chunk int) {
		j.candidates[chunk] = slices.DeleteFunc(j.candidates[chunk], func(candidate move) bool {
			barred := inflows[candidate.part] > surge*float64(j.Limits[0][candidate.part]) && !j.outweighsEviction(candidate.vertex, 1)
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
	losses := make([][]float64, j.K())
	j.sample(func(v int32) {
		if r, size := &j.ratings[v], j.tracker.Size(v); size > 0 {
			loss := r.inner
			if r.target != nowhere && j.tracker.Fits(v, r.target) {
				loss = max(-r.gain(), 0)
			}
			losses[j.parts[v]] = append(losses[j.parts[v]], float64(loss)/size)
		}
	})
	for part, sample := range losses {
		if j.evictionCosts[part] = 0; len(sample) > 0 && j.tracker.Room(int32(part)) < spareRoom*float64(j.Limits[0][part])+1 {
			slices.Sort(sample)
			j.evictionCosts[part] = sample[int(quantile*float64(len(sample)))]
		}
	}
}
