package parallel

import "iter"

// An Owner is the only thread that writes what some keys index. It meets the items of
// each key in their order, so the number of owners changes no result.
type Owner struct {
	index, owners uint32
	picked        [512]int32
}

// Owners shares the keys among threads, for a loop over about that many items.
// Keys that differ only in their last 9 bits have one owner, so owners share neither
// a word of a bitset nor a cache line.
func Owners(threads, items int, body func(*Owner)) {
	const most = 16 // each reads every key, which beyond this takes longer than its own work
	owners := max(min(threads, items/(Grain/2), most), 1)
	all := spareOwners.Take(owners)
	defer spareOwners.Return(all)
	Each(owners, owners, func(_, i int) {
		all[i].index, all[i].owners = uint32(i), uint32(owners)
		body(all[i])
	})
}

var spareOwners Pool[Owner]

// Of yields the indices of the owner's keys, a few hundred at a time. A negative key has no owner.
func (o *Owner) Of(keys []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for first := 0; first < len(keys); first += len(o.picked) {
			if !yield(o.pick(keys[first:min(first+len(o.picked), len(keys))], int32(first))) {
				return
			}
		}
	}
}

func (o *Owner) pick(keys []int32, first int32) []int32 {
	count, index, owners := uint32(0), uint64(o.index), uint64(o.owners)
	for i, key := range keys {
		o.picked[count%uint32(len(o.picked))] = first + int32(i)
		owner := uint64(uint32(key>>9)*0x9e3779b1) * owners >> 32
		count += uint32(((owner^index)-1)>>63) &^ (uint32(key) >> 31) // without a branch
	}
	return o.picked[:count]
}
