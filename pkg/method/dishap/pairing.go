package dishap

import (
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A Pairing says which slices meet in one round. Each slice meets one slice of
// every other part, and a vertex attends one of those meetings.
type Pairing struct {
	K, Slices int64
	Seed      uint64
}

// A Bid is a vertex's offer to move, at one meeting.
type Bid struct {
	SlicePair SlicePair
	From, To  int32
	// Gain is what the cut would lose if this vertex alone moved.
	Gain int64
}

// A SlicePair is two parts, Low < High, and the slice of the first.
type SlicePair struct {
	Low, High int32
	Slice     int64
}

// Bid sends a vertex with those links to meet the other part that it has most
// edge weight into. One that has none meets a part by lot, where it can still make
// room for a better vertex.
func (p Pairing) Bid(vertex int64, own int32, slice int64, sums *links.Links) Bid {
	draw := random.Hash(p.Seed, vertex)
	to, found := sums.Best(own, draw)
	if !found {
		to = int32((int64(own) + 1 + int64(random.Below(draw, int(p.K-1)))) % p.K)
	}
	if own > to {
		shift := random.Below(random.Hash(random.Hash(^p.Seed, to), own), int(p.Slices))
		slice = (slice + int64(shift)) % p.Slices
	}
	return Bid{SlicePair{min(own, to), max(own, to), slice}, own, to, sums.To(to) - sums.To(own)}
}
