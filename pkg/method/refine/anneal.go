package refine

import (
	"context"
	"math"
	"slices"
)

// AnnealEffort bounds simulated annealing.
type AnnealEffort struct {
	// Sweeps is the most passes over the boundary.
	Sweeps int
	// Hot and Cold are the first and last temperatures, in edges of mean weight at a mean degree
	// of 4. They scale with the root of the degree, as the spread of the gains does.
	Hot, Cold float64
}

// Anneal moves vertices one by one within the bounds, and takes a loss with the chance
// exp(-loss / temperature). Warm borders wander far and pull themselves straight, which no
// short search does. The temperature falls evenly, so as to end with the sweeps or the work.
// The partition stays as it was if the end is worse, or the objective is not the cut.
func (s *State) Anneal(ctx context.Context, effort AnnealEffort, work float64) {
	if s.objective != nil || effort.Sweeps == 0 || s.Graph.ArcCount() == 0 {
		return
	}
	start, before, begun := slices.Clone(s.parts), s.Score(), s.work
	unit, _ := EdgeCost(s.Problem)
	unit *= math.Sqrt(float64(s.Graph.ArcCount()) / float64(4*len(s.parts)))
	for sweep, done := 1, 0.0; done < 1 && ctx.Err() == nil; sweep++ {
		s.sweep(unit * (effort.Hot - float64((effort.Hot-effort.Cold)*done)))
		s.checkpoint()
		done = max(float64(sweep)/float64(effort.Sweeps), float64(s.work-begun)/max(work, 1))
	}
	if before.Better(s.Score()) {
		for v, part := range start {
			if s.parts[v] != part {
				s.shift(int32(v), part)
			}
		}
	}
}

// sweep offers each vertex of the boundary its best move.
func (s *State) sweep(temperature float64) {
	l, draw := s.linksOf(0), s.random.Uint64()
	for v := range s.boundary.within(0, len(s.parts)) {
		s.work++
		draw = draw*6364136223846793005 + 1442695040888963407 // Knuth's generator, whose high bits serve
		r, leastGain := &s.ratings[v], -temperature*exponential[draw>>56]
		if float64(r.gain()) < leastGain && r.outer > 0 {
			continue
		}
		if r.stale {
			s.rate(l, v)
			s.work += int64(s.Graph.Degree(v))
		}
		// One in four sits out, or moves that cost nothing would run on in the order of the sweep.
		if sitsOut := draw>>40&3 == 0; r.target == nowhere {
			s.boundary.remove(v)
		} else if float64(r.gain()) >= leastGain && !sitsOut && !s.Pinned(v) && s.allowed(v, r.target) {
			s.tryMove(v, r.target)
		}
	}
}

// exponential holds evenly spaced quantiles of the exponential distribution.
var exponential = func() (quantiles [256]float64) {
	for i := range quantiles {
		quantiles[i] = -math.Log((float64(i) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()
