package dishap

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/random"
)

// A Level is the rules of one Boruvka round.
type Level struct {
	Linkage Linkage
	// Cap is the most that a merged cluster may weigh.
	Cap  int64
	Seed uint64
}

// A Pick is the neighbour that a cluster would join.
type Pick struct {
	From, To int64
	// Rank orders picks, highest first: the affinity, and below it a hash of the
	// two clusters that breaks ties alike from both ends. It is 0 for no pick.
	Rank int64
}

// Consider replaces pick by the neighbour to, if that is more similar to
// pick.From and the two fit under the cap.
func (l Level) Consider(pick *Pick, to, joined, fromWeight, toWeight int64) {
	if fromWeight+toWeight > l.Cap {
		return
	}
	// The bits of floats of one sign are in the order of the floats.
	rank := int64(math.Float32bits(float32(l.Linkage.affinity(joined, fromWeight, toWeight)))) << 32
	if rank|math.MaxUint32 <= pick.Rank {
		return
	}
	draw := random.Hash(random.Hash(l.Seed, min(pick.From, to)), max(pick.From, to))
	if rank |= int64(uint32(draw) | 1); rank > pick.Rank || rank == pick.Rank && to < pick.To {
		pick.To, pick.Rank = to, rank
	}
}

// A Forest merges clusters, and lays the members of each merged one end to end.
type Forest struct {
	parents []int32
	// offsets holds where each cluster starts within its parent, and weights the
	// weight of each tree at its root.
	offsets, weights []int64
}

// NewForest starts from clusters of those weights, and takes the slice over.
func NewForest(weights []int64) *Forest {
	f := &Forest{parents: make([]int32, len(weights)), offsets: make([]int64, len(weights)), weights: weights}
	for c := range f.parents {
		f.parents[c] = int32(c)
	}
	return f
}

// Locate returns the root of a cluster's tree, the weight that lies before the
// cluster in that tree, and the weight of the whole tree.
func (f *Forest) Locate(cluster int32) (root int32, offset, weight int64) {
	for f.parents[cluster] != cluster {
		parent := f.parents[cluster]
		f.offsets[cluster] += f.offsets[parent] // skips the parent from now on; a root's offset is 0
		f.parents[cluster] = f.parents[parent]
		offset += f.offsets[cluster]
		cluster = f.parents[cluster]
	}
	return cluster, offset, f.weights[cluster]
}

// Join merges the trees of two clusters, unless that would exceed most. It puts
// them in the order that leaves the two clusters nearer to each other.
func (f *Forest) Join(a, b int32, most int64) {
	first, firstOffset, firstWeight := f.Locate(a)
	second, secondOffset, secondWeight := f.Locate(b)
	if first == second || firstWeight+secondWeight > most {
		return
	}
	if firstWeight-firstOffset+secondOffset > secondWeight-secondOffset+firstOffset {
		first, second, firstWeight, secondWeight = second, first, secondWeight, firstWeight
	}
	f.parents[second], f.offsets[second], f.weights[first] = first, firstWeight, firstWeight+secondWeight
}
