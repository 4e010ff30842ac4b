package pulp

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A voter applies a phase's rule to one vertex at a time, on one thread.
type voter[L label] struct {
	*board[L]
	*ledger

	// Of the last vertex: its votes by part and the weight of its edges, and by
	// arc the part of the target and the weight times its degree.
	votes    *links.Links
	strength int64
	near     []int32
	scaled   []int64

	awake   [block]int32
	fetched int // keeps the compiler from dropping the reads of fetch
}

// choose returns the part that v should be in. If that is its own, it also gives
// the reasons to rest.
func (w *voter[L]) choose(v int32, seed uint64) (int32, rest) {
	own := int32(w.labels[v])
	targets, weights := w.Graph.Arcs(v)
	outside, reasons := w.survey(own, targets, weights), declined
	if outside == 0 {
		return own, declined | content | surrounded
	}
	if 2*outside < w.strength {
		reasons |= content
	}
	if reasons&content != 0 && w.phase.refines() || !w.releases(own, v) {
		return own, reasons
	}
	if w.phase.ByDegree() {
		weights = w.timesDegree(targets, weights)
	}
	w.votes.Gather(w.near[:len(targets)], weights, w.identity)
	if w.cuts != nil && w.cuts[own]-w.cutChange(own) > w.cutCeiling {
		return own, reasons
	}
	if best := w.best(v, own, seed); best != own {
		return best, 0
	}
	return own, reasons
}

// best is the part with the highest votes * appeal among those that v may be in.
// Ties go by a hash, and a score of 0 wins nothing.
func (w *voter[L]) best(v, own int32, seed uint64) int32 {
	best, bestScore := own, float64(w.votes.To(own))*w.appeal[own]
	for _, part := range w.votes.Parts() {
		score := float64(w.votes.To(part)) * w.appeal[part]
		if score < bestScore || part == own {
			continue
		}
		if score == bestScore {
			if draw := random.Hash(seed, v); score == 0 || random.Hash(draw, part) < random.Hash(draw, best) {
				continue
			}
		}
		if w.admits(part, v) && (w.cuts == nil || w.cuts[part]+w.cutChange(part) <= w.cutCeiling) {
			best, bestScore = part, score
		}
	}
	return best
}

// survey sets near and strength, and weighs the arcs that leave the part own.
func (w *voter[L]) survey(own int32, targets []int32, weights graph.Weights) (outside int64) {
	if len(w.near) < len(targets) {
		w.near, w.scaled = make([]int32, 2*len(targets)), make([]int64, 2*len(targets))
	}
	labels, near, strength := w.labels, w.near[:len(targets)], int64(0)
	for i, u := range targets {
		part, weight := int32(labels[u]), weights.At(i)
		differs := -int64(part^own) >> 63 // all ones or 0, with no branch to mispredict
		near[i], outside, strength = part, outside+weight&differs, strength+weight
	}
	w.strength = strength
	return outside
}

// timesDegree weighs each arc by the degree of its target. The sum of the
// results is kept within 63 bits.
func (w *voter[L]) timesDegree(targets []int32, weights graph.Weights) graph.Weights {
	scaled, small := w.scaled[:len(targets)], w.smallDegrees
	for i, u := range targets {
		if scaled[i] = int64(small[u]); scaled[i] == math.MaxUint8 {
			scaled[i] = int64(w.Degrees[u])
		}
	}
	if len(weights) > 0 {
		most := float64(math.MaxInt64 / 2 / len(weights))
		for i, weight := range weights {
			scaled[i] = int64(min(float64(scaled[i])*float64(weight), most))
		}
	}
	return scaled
}

// cutChange is what the last vertex adds to the cut of a part by being in it.
func (w *voter[L]) cutChange(part int32) int64 { return w.strength - 2*w.votes.To(part) }

// move puts v in the part that choose has just returned for it, and wakes its
// neighbours.
func (w *voter[L]) move(v, to int32) {
	from, rests := int32(w.labels[v]), w.rests
	w.labels[v], rests[v] = L(to), 0
	for _, u := range w.Graph.Neighbours(v) {
		rests[u] = 0
	}
	for column, loads := range w.Loads {
		weight := w.Peers * w.Graph.WeightColumn(column).At(int(v))
		loads[from] -= weight
		loads[to] += weight
	}
	if w.cuts != nil {
		w.cuts[from] -= w.Peers * w.cutChange(from)
		w.cuts[to] += w.Peers * w.cutChange(to)
	}
	w.appraise(from)
	w.appraise(to)
}
