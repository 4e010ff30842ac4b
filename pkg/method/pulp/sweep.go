package pulp

import (
	"context"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A rest is a reason why a vertex needs no visit until it or a neighbour moves.
// The vertices that have none are the paper's queue.
type rest uint8

const (
	// declined: the current phase left it in place.
	declined rest = 1 << iota
	// content: its part holds over half its edge weight, so no refinement moves it.
	content
	// surrounded: its part holds all its edge weight, so nothing moves it.
	surrounded
)

// Vertices are screened by the batch, and fetched by the block.
const batch, block = 1 << 16, 1 << 8

// A board is what all threads see of a shard.
type board[L label] struct {
	*Shard
	labels []L
	// smallDegrees holds Degrees in a byte each, with 255 for that or more.
	smallDegrees []uint8
	rests        []rest
	// excuses are the rests that hold in the current phase.
	excuses  rest
	identity []int32 // by part: that part
}

// A sweeper visits the vertices in order.
type sweeper[L label] struct {
	*board[L]
	voters []*voter[L]
	// Of the last batch: the visits, and the moves among them.
	visits, moves int
}

func newSweeper[L label](s *Shard) *sweeper[L] {
	w := &sweeper[L]{board: &board[L]{
		Shard: s, labels: make([]L, len(s.Parts)), smallDegrees: make([]uint8, len(s.Degrees)),
		rests: make([]rest, len(s.Parts)), identity: coarsen.Singletons(s.K()),
	}}
	for v, part := range s.Parts {
		w.labels[v] = L(part)
	}
	for v, degree := range s.Degrees {
		w.smallDegrees[v] = uint8(min(degree, math.MaxUint8))
	}
	for range min(s.Threads, batch/block) {
		w.voters = append(w.voters, &voter[L]{board: w.board, votes: links.New(s.K())})
	}
	return w
}

func (w *sweeper[L]) run(ctx context.Context, phase Phase, seed uint64) error {
	progress.Phase(ctx, "%s", phase)
	books := newLedger(w.Shard, phase)
	for _, voter := range w.voters {
		voter.ledger = books
	}
	if w.excuses = declined | surrounded; phase.refines() {
		w.excuses |= content
	}
	for v := range w.rests {
		w.rests[v] &^= declined
	}
	for sweep := range phase.sweeps() {
		moves := 0
		for lo, n := 0, w.Graph.Vertices(); lo < n; lo += batch {
			if err := ctx.Err(); err != nil {
				return err
			}
			moves += w.sweep(lo, min(lo+batch, n), random.Hash(seed, sweep))
		}
		if moves == 0 {
			break
		}
		books.endSweep()
	}
	return nil
}

// sweep visits the vertices lo..hi-1, and counts the moves. Moves are made by one
// thread, so they see each other and keep the bounds exactly. Where they are few,
// all threads first put to rest the vertices that would stay.
func (w *sweeper[L]) sweep(lo, hi int, seed uint64) int {
	worthScreening := 4*w.moves < w.visits
	w.visits, w.moves = 0, 0
	if worthScreening {
		w.visits = w.screen(lo, hi, seed)
	}
	mover, rests, excuses := w.voters[0], w.rests, w.excuses
	for ; lo < hi; lo += block {
		end := min(lo+block, hi)
		awake := mover.fetch(lo, end)
		if len(awake) == 0 {
			continue
		}
		for v := awake[0]; v < int32(end); v++ { // a move may wake more of them
			if rests[v]&excuses != 0 {
				continue
			}
			w.visits++
			if part, reasons := mover.choose(v, seed); reasons != 0 {
				rests[v] |= reasons
			} else {
				mover.move(v, part)
				w.moves++
			}
		}
	}
	return w.moves
}

// screen counts the vertices that it puts to rest.
func (w *sweeper[L]) screen(lo, hi int, seed uint64) int {
	return int(parallel.Sum(len(w.voters), hi-lo, block, func(worker, from, to int) (rested int64) {
		voter := w.voters[worker]
		for _, v := range voter.fetch(lo+from, lo+to) {
			if _, reasons := voter.choose(v, seed); reasons != 0 {
				w.rests[v] |= reasons
				rested++
			}
		}
		return rested
	}))
}

// fetch lists the vertices of a block that are awake, and reads all that their
// visits will read. The CPU overlaps these cache misses, as it cannot between
// the branches of a visit.
func (w *voter[L]) fetch(lo, hi int) []int32 {
	count, excuses := 0, w.excuses
	for i, reasons := range w.rests[lo:hi] {
		w.awake[uint8(count)] = int32(lo + i)
		if reasons&excuses == 0 {
			count++
		}
	}
	g, awake, sum := w.Graph, w.awake[:count], 0
	for _, v := range awake {
		if first := g.Offsets[v]; first < int64(len(g.Targets)) {
			sum += int(g.Targets[first])
		}
	}
	labels, degrees, byDegree := w.labels, w.smallDegrees, w.phase.ByDegree()
	for _, v := range awake {
		for _, u := range g.Neighbours(v) {
			if sum += int(labels[u]); byDegree {
				sum += int(degrees[u])
			}
		}
	}
	w.fetched = sum
	return awake
}
