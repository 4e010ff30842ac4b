package parallel

import "github.com/sunder-graph/sunder/pkg/base/pages"

// Group sorts the indices of keys, which lie in [0, groups), by their key: those
// with the key g are members[starts[g]:starts[g+1]], in rising order.
func Group(threads int, keys []int32, groups int) (starts, members []int32) {
	starts, members = pages.Make[int32](groups+2), pages.Dirty[int32](len(keys))
	if chunks := min(threads, len(keys)/max(16*groups, Grain)); chunks > 1 || threads <= 1 {
		groupByChunks(max(chunks, 1), keys, starts[1:], members)
	} else {
		groupByOwners(threads, keys, starts[1:], members)
	}
	return starts[:groups+1], members
}

// groupByChunks suits few groups: each chunk of the keys counts them all. It leaves the end of each in ends.
func groupByChunks(chunks int, keys, ends, members []int32) {
	grain, next := len(keys)/chunks+1, make([][]int32, chunks)
	for chunk := range next[1:] {
		next[chunk] = make([]int32, len(ends), len(ends)+16) // apart from the next one's cache line
	}
	next[chunks-1] = ends
	For(chunks, len(keys), grain, func(_, lo, hi int) {
		counts := next[lo/grain]
		for _, key := range keys[lo:hi] {
			counts[key]++
		}
	})
	var sum int32
	for key := range ends {
		for _, counts := range next {
			counts[key], sum = sum, sum+counts[key]
		}
	}
	For(chunks, len(keys), grain, func(_, lo, hi int) {
		places := next[lo/grain]
		for i, key := range keys[lo:hi] {
			members[places[key]] = int32(lo + i)
			places[key]++
		}
	})
}

// groupByOwners suits many groups.
func groupByOwners(threads int, keys, ends, members []int32) {
	Owners(threads, len(keys), func(o *Owner) {
		for own := range o.Of(keys) {
			for _, i := range own {
				ends[keys[i]]++
			}
		}
	})
	LongPrefixSum(threads, ends)
	Owners(threads, len(keys), func(o *Owner) {
		var places [len(o.picked)]int32
		for own := range o.Of(keys) {
			for at, i := range own { // a loop of its own, so that its cache misses overlap
				places[at] = ends[keys[i]]
				ends[keys[i]]++
			}
			for at, i := range own {
				members[places[at]] = i
			}
		}
	})
}

// Places gives each index its place among the members that Group returned.
func Places(threads int, members []int32) []int32 {
	places := pages.Dirty[int32](len(members))
	For(threads, len(members), 8*Grain, func(_, lo, hi int) {
		for place := lo; place < hi; place++ {
			places[members[place]] = int32(place)
		}
	})
	return places
}
