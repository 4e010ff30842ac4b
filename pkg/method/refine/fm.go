package refine

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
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
// of a local minimum through moves that lose. The searches of a batch run at once, each on
// a draft. Their moves are then replayed, and kept as far as they still pay. No move adds to an overload.
func (s *State) FM(ctx context.Context, effort FMEffort, budget Budget) {
	if effort.Rounds == 0 {
		return
	}
	f := fm{State: s, FMEffort: effort, meter: s.newMeter(budget), tried: newBitset(len(s.parts)), claimed: newBitset(len(s.parts))}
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
	meter meter
	tried bitset // the vertices that a search has moved in this round
	found [][]int32
	// claims holds, sorted, each vertex that a search of the batch wants moved, above that search's number.
	claims  []uint64
	claimed bitset
}

// round tries every seed, and reports whether the budget lasted.
func (f *fm) round(ctx context.Context) bool {
	f.refresh(true)
	clear(f.tried)
	seeds := f.seeds()
	// Small batches keep searches from crossing, and large ones keep threads busy.
	batch := make([]search, min(max(len(seeds)/seedsPerSearch/64, 16), 128))
	for len(seeds) > 0 && ctx.Err() == nil {
		count := 0
		for ; count < len(batch) && len(seeds) > 0; count++ {
			next := &batch[count]
			for next.seeds = next.seeds[:0]; len(next.seeds) < seedsPerSearch && len(seeds) > 0; seeds = seeds[1:] {
				drawn := f.random.Below(len(seeds))
				if seeds[0], seeds[drawn] = seeds[drawn], seeds[0]; !f.tried.has(seeds[0]) {
					next.seeds = append(next.seeds, seeds[0])
				}
			}
		}
		parallel.Each(f.draftThreads(), count, func(worker, i int) { f.search(f.draftOf(worker), &batch[i]) })
		for _, done := range batch[:count] {
			for _, m := range done.moves {
				f.tried.add(m.vertex)
			}
			f.work += done.work
		}
		f.replay(batch[:count])
		if !f.meter.pays(f.work, f.cost) {
			return false
		}
	}
	return true
}

// seeds lists the boundary vertices that are worth a search.
func (f *fm) seeds() []int32 {
	collect(f.State, &f.found, func(worker, lo, hi int, found []int32) []int32 {
		return append(found, f.promising(f.linksOf(worker), lo, hi, f.tried, mostLoss, 0)...)
	})
	return slices.Concat(f.found...)
}
