package refine

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// replay makes the moves that the searches of a batch found. A search whose moves touch no
// other's gains what it reckoned, so those are booked and settled together. The rest are
// tried move by move.
func (f *fm) replay(batch []search) {
	f.markCrossings(batch)
	for i := range batch {
		if done := &batch[i]; !done.crossed && !f.bookAll(done.moves[:done.best]) {
			done.crossed = true
		}
	}
	f.settle()
	for i := range batch {
		if batch[i].crossed {
			f.tryEach(batch[i].moves[:batch[i].best])
		}
	}
}

// markCrossings finds the searches that move a vertex which an earlier one moves too, or the neighbour of one.
func (f *fm) markCrossings(batch []search) {
	f.claims = f.claims[:0]
	for i := range batch {
		done := &batch[i]
		done.crossed = f.objective != nil || f.Connected // a move then acts beyond its neighbours
		for _, m := range done.moves[:done.best] {
			f.claims = append(f.claims, uint64(m.vertex)<<32|uint64(i))
			f.claimed.add(m.vertex)
		}
	}
	slices.Sort(f.claims)
	claimedBefore := func(v int32, search int) bool {
		if !f.claimed.has(v) {
			return false
		}
		first, _ := slices.BinarySearch(f.claims, uint64(v)<<32)
		return int(uint32(f.claims[first])) < search
	}
	parallel.For(f.Threads, len(batch), 1+len(batch)*arcs.BlockLength/(len(f.claims)+1), func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			done := &batch[i]
			for _, m := range done.moves[:done.best] {
				targets, _ := f.linksOf(worker).Arcs(f.Graph, m.vertex)
				done.crossed = done.crossed || claimedBefore(m.vertex, i) || slices.ContainsFunc(targets, func(u int32) bool { return claimedBefore(u, i) })
			}
		}
	})
	for _, claim := range f.claims {
		f.claimed.remove(int32(claim >> 32))
	}
}

// bookAll books all the moves, or none if the bounds no longer allow one.
func (f *fm) bookAll(moves []move) bool {
	for i, m := range moves {
		if !f.allowed(m.vertex, m.part) {
			f.cancel(i)
			return false
		}
		f.tryBook(m.vertex, m.part)
	}
	return true
}

// tryEach makes moves, and keeps them up to their best point.
func (f *fm) tryEach(moves []move) {
	kept, least := len(f.journal), f.cost
	for _, m := range moves {
		if f.parts[m.vertex] == m.part {
			continue
		}
		if !f.allowed(m.vertex, m.part) || !f.tryMove(m.vertex, m.part) {
			break
		}
		if f.cost <= least {
			kept, least = len(f.journal), f.cost
		}
	}
	f.rollBack(kept)
}
