package pulp

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A voter applies a phase's rule to one vertex at a time, on one thread.
type voter[L label] struct {
	*sharedState[L]
	*phaseState

	// Of the last vertex counted: its votes by part and the weight of its edges, and
	// by arc the part of the target and the vote.
	votes    *links.Links
	strength int64
	near     []int32
	scaled   []int64

	queued  [block]int32
	fetched int // keeps the compiler from dropping the reads of fetch
}

// choose returns the part that v should be in. If that is its own, it also gives
// the reasons to rest.
func (w *voter[L]) choose(v int32, seed uint64) (int32, skip) {
	own := w.labels[v]
	targets, weights := w.Graph.Arcs(v)
	// Most vertices stay, and can tell so without counting votes by part.
	switch home, away := w.splitVotes(own, targets, weights); {
	case away == 0 && w.weightShift == 0: // or else light edges may have been lost
		return int32(own), interior
	case home > away && w.phase.refines():
		return int32(own), majority
	case float64(home)*w.multiplier[own] > float64(away)*w.highestMultiplier, w.Pinned(v), !w.releases(int32(own), v):
		return int32(own), stayed
	}
	w.count(targets, weights)
	if best := w.best(v, int32(own), seed); best != int32(own) {
		return best, 0
	}
	return int32(own), stayed
}

// splitVotes sums the votes for the part own, and those for all others.
func (w *voter[L]) splitVotes(own L, targets []int32, weights graph.Weights) (home, away int64) {
	labels := w.labels
	// All ones or 0, with no branch to mispredict.
	isHome := func(u int32) int64 { return (int64(labels[u]^own) - 1) >> 63 }
	if !w.phase.ByDegree() {
		for i, u := range targets {
			home += weights.At(i) & isHome(u)
		}
		return home, weights.Sum(len(targets)) - home
	}
	var all int64
	for i, u := range targets {
		vote := w.timesDegree(weights.At(i), u)
		home, all = home+vote&isHome(u), all+vote
	}
	return home, all - home
}

// count sums the votes by part.
func (w *voter[L]) count(targets []int32, weights graph.Weights) {
	if len(w.near) < len(targets) {
		w.near, w.scaled = make([]int32, 2*len(targets)), make([]int64, 2*len(targets))
	}
	labels, near := w.labels, w.near[:len(targets)]
	for i, u := range targets {
		near[i] = int32(labels[u])
	}
	w.strength = weights.Sum(len(targets))
	if w.phase.ByDegree() {
		scaled := w.scaled[:len(targets)]
		for i, u := range targets {
			scaled[i] = w.timesDegree(weights.At(i), u)
		}
		weights = scaled
	}
	w.votes.Gather(near, weights, w.identity)
}

// timesDegree is the vote of u along an edge of that weight.
func (b *sharedState[L]) timesDegree(weight int64, u int32) int64 {
	degree := int64(b.smallDegrees[u])
	if degree == math.MaxUint8 {
		degree = int64(b.Degrees[u])
	}
	return weight >> (b.weightShift & 63) * degree
}

// best is the part with the highest votes * appeal among those that v may be in.
// Ties go by a hash, and a score of 0 wins nothing.
func (w *voter[L]) best(v, own int32, seed uint64) int32 {
	if w.cuts != nil && w.cuts[own]-w.Peers*w.cutChange(own) > w.cutCeiling {
		return own
	}
	best, bestScore := own, float64(w.votes.To(own))*w.multiplier[own]
	for _, part := range w.votes.Parts() {
		score := float64(w.votes.To(part)) * w.multiplier[part]
		if score < bestScore || part == own {
			continue
		}
		if score == bestScore {
			if draw := random.Hash(seed, v); score == 0 || random.Hash(draw, part) < random.Hash(draw, best) {
				continue
			}
		}
		if w.admits(part, v) && (w.cuts == nil || w.cuts[part]+w.Peers*w.cutChange(part) <= w.cutCeiling) {
			best, bestScore = part, score
		}
	}
	return best
}

// cutChange is what the last vertex adds to the cut of a part by being in it.
func (w *voter[L]) cutChange(part int32) int64 { return w.strength - 2*w.votes.To(part) }

// move puts v in the part that choose has just returned for it, and wakes its
// neighbours.
func (w *voter[L]) move(v, to int32) {
	from, skips := int32(w.labels[v]), w.skips
	w.labels[v], skips[v] = L(to), 0
	for _, u := range w.Graph.Neighbours(v) {
		skips[u] = 0
	}
	w.MoveLoad(v, from, to)
	if w.cuts != nil {
		w.cuts[from] -= w.Peers * w.cutChange(from)
		w.cuts[to] += w.Peers * w.cutChange(to)
	}
	w.updateMultiplier(from)
	w.updateMultiplier(to)
}
