package coarsen

import (
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
)

// A labelSet holds the labels that are in use, in so few bytes that it stays in cache.
type labelSet struct {
	words             []uint64
	before            []int32 // by word: the labels in earlier words
	count, singletons int
}

// labelsIn takes labels in [0, len(labels)).
func labelsIn(labels []int32, threads int) labelSet {
	words, again := make([]uint64, len(labels)/64+1), make([]uint64, len(labels)/64+1)
	parallel.Owners(threads, len(labels), func(o *parallel.Owner) {
		for own := range o.Of(labels) {
			for _, v := range own {
				at, bit := labels[v]>>6, uint64(1)<<(labels[v]&63)
				words[at], again[at] = words[at]|bit, again[at]|words[at]&bit
			}
		}
	})
	before, singletons := make([]int32, len(words)), 0
	for i, word := range words {
		before[i] = int32(bits.OnesCount64(word))
		singletons += bits.OnesCount64(word &^ again[i])
	}
	return labelSet{words, before, int(parallel.PrefixSum(before)), singletons}
}

// rank replaces each label by the number of those below it.
func (s labelSet) rank(labels []int32, threads int) {
	parallel.For(threads, len(labels), 4*parallel.Grain, func(_, lo, hi int) {
		for v, label := range labels[lo:hi] {
			labels[lo+v] = s.before[label>>6] + int32(bits.OnesCount64(s.words[label>>6]&(1<<(label&63)-1)))
		}
	})
}
