package pulp

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A skip is a reason why a vertex needs no visit until it or a neighbour moves.
// The vertices that have none are the paper's queue.
type skip = uint8

const (
	// stayed: the current phase left it in place.
	stayed skip = 1 << iota
	// majority: its part holds most of its edge weight, so no refinement moves it.
	majority
	// interior: its part holds all its edge weight, so nothing moves it.
	interior
)

// Vertices are screened by the batch, and fetched by the block.
const batch, block = 1 << 16, 1 << 8

// Labels are likely in cache if they lie within nearby of the vertex's own.
const nearby = 1 << 16

// A balanced phase ends on a sweep that moves under one vertex in fewMoves.
const fewMoves = 200

// A sharedState is what all threads see of a shard.
type sharedState[L label] struct {
	*Shard
	labels []L
	// smallDegrees holds Degrees in a byte each, with 255 for that or more.
	smallDegrees []uint8
	// weightShift is the number of bits that edge weights lose, so that their sums
	// times a degree fit 63 bits. It is 0 for all but huge weights.
	weightShift int
	skips       []skip
	// validSkips are the rests that hold in the current phase.
	validSkips skip
	identity   []int32 // by part: that part
}

// A sweeper visits the vertices in order.
type sweeper[L label] struct {
	*sharedState[L]
	voters []*voter[L]
	// Of the last batch: the visits, and the moves among them.
	visits, moves int
}

func newSweeper[L label](s *Shard) *sweeper[L] {
	w := &sweeper[L]{sharedState: &sharedState[L]{
		Shard: s, labels: pages.Make[L](len(s.Parts)), smallDegrees: pages.Make[uint8](len(s.Degrees)),
		skips: pages.Make[skip](len(s.Parts) + 8), identity: coarsen.Singletons(s.K()),
	}}
	for v, part := range s.Parts {
		w.labels[v] = L(part)
	}
	var largest int32
	for v, degree := range s.Degrees {
		w.smallDegrees[v], largest = uint8(min(degree, math.MaxUint8)), max(largest, degree)
	}
	total := graph.Weights(s.Graph.EdgeWeights).Sum(len(s.Graph.Targets))
	w.weightShift = max(bits.Len64(uint64(total))+bits.Len32(uint32(largest))-63, 0)
	for range min(s.Threads, batch/block) {
		w.voters = append(w.voters, &voter[L]{sharedState: w.sharedState, votes: links.New(s.K())})
	}
	return w
}

func (w *sweeper[L]) run(ctx context.Context, phase Phase, seed uint64) error {
	progress.Phase(ctx, "%s", phase)
	state := newPhaseState(w.Shard, phase)
	for _, voter := range w.voters {
		voter.phaseState = state
	}
	if w.validSkips = stayed | interior; phase.refines() {
		w.validSkips |= majority
	}
	for v := range w.skips {
		w.skips[v] &^= stayed
	}
	for sweep := range phase.sweeps() {
		moves := 0
		for lo, n := 0, w.Graph.Vertices(); lo < n; lo += batch {
			if err := ctx.Err(); err != nil {
				return err
			}
			moves += w.sweep(lo, min(lo+batch, n), random.Hash(seed, sweep))
		}
		if moves == 0 || moves < w.Graph.Vertices()/fewMoves && state.balanced() {
			break
		}
		state.endSweep()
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
	mover := w.voters[0]
	for ; lo < hi; lo += block {
		end := min(lo+block, hi)
		if !worthScreening {
			mover.prefetch(lo, end)
		}
		for v := w.nextQueued(lo, end); v < end; v = w.nextQueued(v+1, end) {
			w.visits++
			if part, reasons := mover.choose(int32(v), seed); reasons != 0 {
				w.skips[v] |= reasons
			} else {
				mover.move(int32(v), part)
				w.moves++
			}
		}
	}
	return w.moves
}

// nextQueued is the first vertex from v on that has no excuse, or end or more. It
// looks for a zero byte in eight at a time, for which rests is padded. The eight are
// aligned, so they never reach into another thread's block.
func (b *sharedState[L]) nextQueued(v, end int) int {
	const ones = 0x0101010101010101
	for ; v < end; v = v&^7 + 8 {
		passed := ones & (uint64(1)<<(8*(v&7)) - 1)
		skipped := binary.LittleEndian.Uint64(b.skips[v&^7:])&(ones*uint64(b.validSkips)) | passed
		if queued := (skipped - ones) & (0x80 * ones); queued != 0 {
			return v&^7 + bits.TrailingZeros64(queued)/8
		}
	}
	return v
}

// screen counts the vertices that it puts to rest.
func (w *sweeper[L]) screen(lo, hi int, seed uint64) int {
	return int(parallel.Sum(len(w.voters), hi-lo, block, func(worker, from, to int) (skipped int64) {
		voter := w.voters[worker]
		for _, v := range voter.prefetch(lo+from, lo+to) {
			if _, reasons := voter.choose(v, seed); reasons != 0 {
				w.skips[v] |= reasons
				skipped++
			}
		}
		return skipped
	}))
}

// prefetch lists the vertices of a block that are awake, and reads all that their
// visits will read. The CPU overlaps these cache misses, as it cannot between
// the branches of a visit.
func (w *voter[L]) prefetch(lo, hi int) []int32 {
	g, queued, sum := w.Graph, w.queued[:0], 0
	for v := w.nextQueued(lo, hi); v < hi; v = w.nextQueued(v+1, hi) {
		queued = append(queued, int32(v))
	}
	for _, v := range queued {
		if first := g.Offsets[v]; first < int64(len(g.Targets)) {
			distance := int(g.Targets[first] - v)
			sum += max(distance, -distance)
		}
	}
	if sum <= nearby*len(queued) {
		return queued
	}
	labels, degrees, byDegree := w.labels, w.smallDegrees, w.phase.ByDegree()
	for _, v := range queued {
		for _, u := range g.Neighbours(v) {
			if sum += int(labels[u]); byDegree {
				sum += int(degrees[u])
			}
		}
	}
	w.fetched = sum
	return queued
}
