package refine

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
)

// FMEffort bounds localized FM.
type FMEffort struct {
	// Rounds is the most passes over the boundary.
	Rounds int
	// Patience is the most moves that a search makes beyond its best point.
	Patience int
	// Alpha is how long a search bears steady losses; see walk.hopeless.
	Alpha float64
}

// FM refines by many small Fiduccia-Mattheyses searches, each of which climbs out
// of a local minimum through moves that lose. The searches of a batch run at once on
// private copies of the parts. Their moves are then replayed in order, and kept as
// far as they still pay. No move adds to an overload.
func (s *State) FM(ctx context.Context, effort FMEffort, budget Budget) {
	const mostSearchers = 8 // each holds 8 bytes a vertex
	f := fm{State: s, FMEffort: effort, searchers: make([]*searcher, min(s.Threads, mostSearchers)), meter: s.newMeter(budget), tried: newBitset(len(s.parts))}
	if s.Nets != nil {
		f.searchers = f.searchers[:1] // a search changes the counts of pins, which all would share
	}
	for round := 0; round < effort.Rounds && ctx.Err() == nil; round++ {
		before := s.cost
		if !f.round(ctx) || before == s.cost {
			break
		}
	}
	s.checkpoint()
}

const (
	seedsPerSearch = 5
	// mostLoss is the share of its inner edge weight that a seed's move may lose.
	mostLoss = 0.75
)

type fm struct {
	*State
	FMEffort
	meter     meter
	searchers []*searcher
	tried     bitset // the vertices that a search has moved in this round
	found     [][]int32
}

// round tries every seed, and reports whether the budget lasted.
func (f *fm) round(ctx context.Context) bool {
	f.refresh(true)
	seeds := f.seeds()
	clear(f.tried)
	// Small batches keep searches from crossing, and large ones keep threads busy.
	batch := make([]search, min(max(len(seeds)/seedsPerSearch/64, 4), 128))
	for len(seeds) > 0 && ctx.Err() == nil {
		count := 0
		for ; count < len(batch) && len(seeds) > 0; count++ {
			next := &batch[count]
			for next.seeds = next.seeds[:0]; len(next.seeds) < seedsPerSearch && len(seeds) > 0; seeds = seeds[1:] {
				if !f.tried.has(seeds[0]) {
					next.seeds = append(next.seeds, seeds[0])
				}
			}
		}
		parallel.Each(len(f.searchers), count, func(worker, i int) {
			if f.searchers[worker] == nil {
				f.searchers[worker] = newSearcher(f, worker)
			}
			f.searchers[worker].run(&batch[i])
		})
		for i := range batch[:count] {
			f.replay(&batch[i])
		}
		if !f.meter.pays(f.work, f.cost) {
			return false
		}
	}
	return true
}

// seeds lists, in random order, the boundary vertices that are worth a search.
func (f *fm) seeds() []int32 {
	collect(f.State, &f.found, func(worker, lo, hi int, found []int32) []int32 {
		l := f.linksOf(worker)
		for v := range f.boundary.within(lo, hi) {
			r := &f.ratings[v]
			if r.stale {
				f.rate(l, v)
			}
			if r.target == nowhere {
				f.boundary.remove(v)
			} else if !f.Pinned(v) && float64(-r.gain()) <= mostLoss*float64(r.inner) {
				found = append(found, v)
			}
		}
		return found
	})
	seeds := slices.Concat(f.found...)
	random.Shuffle(f.random, seeds)
	return seeds
}

// replay makes the moves of a search, and keeps them up to their best point.
func (f *fm) replay(done *search) {
	for _, m := range done.moves {
		f.tried.add(m.vertex)
	}
	f.work += done.work
	kept, least := len(f.journal), f.cost
	for _, m := range done.moves[:done.best] {
		v, from := m.vertex, f.parts[m.vertex]
		if from == m.part {
			continue
		}
		if !f.allowed(v, m.part) || !f.tryMove(v, m.part) {
			break
		}
		if f.cost <= least {
			kept, least = len(f.journal), f.cost
		}
	}
	f.rollBack(kept)
}
