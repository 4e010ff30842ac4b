package refine

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// welcome reports whether v may gain more in its target than that share of what the
// eviction that it causes will lose.
func (j *jet) welcome(v int32, share float64) bool {
	r := &j.ratings[v]
	toll := share * j.tolls[r.target]
	return toll == 0 || float64(r.gain())+j.temperature*float64(r.inner) > toll*j.scales.Size(v)
}

// stemFloods charges the whole toll where far more would enter a part than leave it.
// Else all the fringe of a graph would rush into the part that holds its core, at
// every step, and be thrown out again.
func (j *jet) stemFloods() {
	const flood = 0.25 // of the part's limit
	inflows := make([]float64, j.K())
	for _, chunk := range j.offers {
		for _, offer := range chunk {
			size := j.scales.Size(offer.vertex)
			inflows[offer.part] += size
			inflows[j.parts[offer.vertex]] -= size
		}
	}
	parallel.Each(j.Threads, len(j.offers), func(_, chunk int) {
		j.offers[chunk] = slices.DeleteFunc(j.offers[chunk], func(offer move) bool {
			barred := inflows[offer.part] > flood*float64(j.Limits[0][offer.part]) && !j.welcome(offer.vertex, 1)
			if barred {
				j.offered.remove(offer.vertex)
			}
			return barred
		})
	})
}

// setTolls estimates for each full part what evicting a unit of weight would lose.
func (j *jet) setTolls() {
	// A part is full with under 1% of room, and its toll is what its cheapest 5% lose at most.
	const spareRoom, quantile = 0.01, 0.05
	losses := make([][]float64, j.K())
	j.sample(func(v int32) {
		if r, size := &j.ratings[v], j.scales.Size(v); size > 0 {
			loss := r.inner
			if r.target != nowhere && j.scales.Fits(v, r.target) {
				loss = max(-r.gain(), 0)
			}
			losses[j.parts[v]] = append(losses[j.parts[v]], float64(loss)/size)
		}
	})
	for part, sample := range losses {
		if j.tolls[part] = 0; len(sample) > 0 && j.scales.Room(int32(part)) < spareRoom*float64(j.Limits[0][part])+1 {
			slices.Sort(sample)
			j.tolls[part] = sample[int(quantile*float64(len(sample)))]
		}
	}
}
