package hyper

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

const (
	batchSize    = 1 << 12
	pinsPerChunk = 1 << 10 // few enough for their nets to stay in the cache
	longestSkip  = 12      // in sweeps, for a node that no other part pulls
)

// A Refiner moves placed nodes to the parts that pull them hardest. Its result is
// the same on any number of threads.
type Refiner struct {
	*Placement
	threads    int
	affinities []*Affinities // by worker
	skips      []uint8       // by node: the sweeps that it still sits out
	choices    []bool        // by place in the batch
}

// NewRefiner works on p.
func NewRefiner(p *Placement, threads int) *Refiner {
	r := &Refiner{Placement: p, threads: threads, skips: make([]uint8, p.Nodes()), choices: make([]bool, batchSize)}
	for range max(threads, 1) {
		r.affinities = append(r.affinities, NewAffinities(p.K()))
	}
	return r
}

// Improve makes a round of moves for each of doubts, which should fall. A round may
// overfill parts by a tenth and then sheds the excess, since full parts would else block
// the best moves. Nodes that this leaves unplaced are streamed again.
func (r *Refiner) Improve(ctx context.Context, leaveChances ...float64) {
	for _, leaveChance := range leaveChances {
		curve := Smooth(leaveChance)
		r.Sweep(ctx, curve, r.Limit+r.Limit/10)
		r.Sweep(ctx, curve, r.Limit+r.Limit/10)
		r.evict(curve)
	}
	r.Stream(ctx, nil)
}

// Sweep offers each node one move that keeps its target within limit. Threads
// find the nodes of a batch that wish to move. Those few then choose again one by
// one, so every move is made on true counts.
func (r *Refiner) Sweep(ctx context.Context, curve *Curve, limit int64) {
	grain := 1 + pinsPerChunk*r.Nodes()/(len(r.Nets.Items)+r.Nodes()+1)
	for first := 0; first < r.Nodes() && ctx.Err() == nil; first += batchSize {
		choices := r.choices[:min(batchSize, r.Nodes()-first)]
		parallel.For(r.threads, len(choices), grain, func(worker, lo, hi int) {
			for v := int32(first + lo); v < int32(first+hi); v++ {
				if r.skips[v] == 0 {
					r.affinities[worker].prefetch(r.Placement, r.Nets.Of(v))
				}
			}
			for i := lo; i < hi; i++ {
				choices[i] = r.wantsToMove(r.affinities[worker], int32(first+i), curve)
			}
		})
		for i, wanted := range choices {
			if v := int32(first + i); wanted {
				r.affinities[0].Sum(r.Placement, v, curve)
				if to := r.strongest(r.affinities[0], v, r.Parts[v], limit); to != r.Parts[v] {
					r.Move(v, to)
				}
			}
		}
	}
}

// wantsToMove reports whether another part pulls v as hard as its own. A node
// that is firmly held rests for the next sweeps.
func (r *Refiner) wantsToMove(affinities *Affinities, v int32, curve *Curve) bool {
	own := r.Parts[v]
	if own == Unplaced {
		return false
	}
	if r.skips[v] > 0 {
		r.skips[v]--
		return false
	}
	affinities.Sum(r.Placement, v, curve)
	var rival int64
	for _, part := range affinities.Parts {
		if part != own {
			rival = max(rival, affinities.Towards[part])
		}
	}
	held := affinities.Towards[own]
	if rival < held {
		r.skips[v] = uint8(longestSkip * (held - rival) / held)
	}
	return rival >= held && rival > 0
}

// strongest is the part that pulls v hardest, among fallback and the others with
// room. A tie goes to the one that would be lighter with v.
func (r *Refiner) strongest(affinities *Affinities, v, fallback int32, limit int64) int32 {
	own := r.Parts[v]
	best, bestLoad := fallback, r.Loads[fallback]
	if fallback != own {
		bestLoad += r.Weights[v]
	}
	for _, part := range affinities.Parts {
		lead, load := affinities.Towards[part]-affinities.Towards[best], r.Loads[part]+r.Weights[v]
		if part != own && load <= limit && (lead > 0 || lead == 0 && load < bestLoad) {
			best, bestLoad = part, load
		}
	}
	return best
}
