package msp

import "github.com/sunder-graph/sunder/pkg/base/random"

// Rounds is the most rounds of label propagation on one level.
const Rounds = 8

// Votes are whole numbers of 2^-36, so that their sum does not depend on their order.
const voteUnit = 1 << 36

// Influence is the vote that a vertex gives along an edge of weight 1: one over
// its weighted degree, and over its own weight, which keeps heavy clusters from
// swallowing their neighbours.
func Influence(strength, weight int64) float32 {
	return float32(voteUnit / float64(max(strength, 1)) / float64(max(weight, 1)))
}

// Vote is what a vertex gives along one edge. It is above 0 if the edge's weight is.
func Vote(influence float32, edgeWeight int64) int64 {
	return int64(float64(influence)*float64(edgeWeight)) + min(edgeWeight, 1)
}

// Active reports whether a vertex may change its cluster in the round of that
// seed. A third do not, or the ends of an edge would swap clusters for ever.
func Active(seed uint64, vertex int64) bool { return random.Hash(seed, vertex)%3 != 0 }

// Settled reports whether a round changed few enough vertices to be the last.
func Settled(changed, vertices int64) bool { return changed <= vertices/20 }

// A Choice picks one vertex's cluster. The order of offers does not matter.
type Choice struct {
	seed            uint64
	own             int64
	best, favourite tally // among the clusters that it may be in, and among all
}

type tally struct{ cluster, votes int64 }

// NoCluster is the favourite of a vertex that got no votes.
const NoCluster = -1

// NewChoice opens the ballot of a vertex that is in the cluster own.
func NewChoice(seed uint64, own int64) Choice {
	return Choice{seed: seed, own: own, best: tally{own, 0}, favourite: tally{NoCluster, 0}}
}

// Contends reports whether a cluster with that many votes could still be chosen.
func (b *Choice) Contends(votes int64) bool { return votes >= b.best.votes }

// Offer enters the sum of the votes for one cluster. hasRoom says whether the
// vertex could join it within the cap.
func (b *Choice) Offer(cluster, votes int64, hasRoom bool) {
	offer := tally{cluster, votes}
	if b.beats(offer, b.favourite) {
		b.favourite = offer
	}
	if (hasRoom || cluster == b.own) && b.beats(offer, b.best) {
		b.best = offer
	}
}

// beats breaks a tie for staying, and else by a draw that all vertices share.
func (b *Choice) beats(offer, leader tally) bool {
	switch {
	case offer.votes != leader.votes || offer.votes == 0:
		return offer.votes > leader.votes
	case offer.cluster == b.own || leader.cluster == b.own:
		return offer.cluster == b.own
	default:
		return random.Hash(b.seed, offer.cluster) > random.Hash(b.seed, leader.cluster)
	}
}

// Winner is the cluster to be in.
func (b *Choice) Winner() int64 { return b.best.cluster }

// Alone reports whether the vertex has no neighbour in any cluster that it may
// be in. Such vertices are grouped by their favourite.
func (b *Choice) Alone() (favourite int64, alone bool) {
	return b.favourite.cluster, b.best.votes == 0
}
