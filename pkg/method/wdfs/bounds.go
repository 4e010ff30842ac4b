package wdfs

import (
	"math"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// Bounds allow at most Clusters clusters of at most Size vertices. A 0 is left to Settle.
type Bounds struct {
	Clusters int64 `json:"max_clusters"`
	Size     int64 `json:"max_size"`
}

// Settle fills in the bounds that are 0, and refuses bounds that n vertices cannot meet.
// By default the clusters have room for 2.25 n vertices: with over 2 n, pieces of
// any size up to Size fit whole.
func (b Bounds) Settle(n int64) (Bounds, error) {
	if b == (Bounds{}) {
		b.Size = max(int64(math.Ceil(1.5*math.Sqrt(float64(n)))), 1)
	}
	room := max(divideUp(9*n, 4), 1)
	if b.Size == 0 {
		b.Size = divideUp(room, b.Clusters)
	}
	if b.Clusters == 0 {
		b.Clusters = divideUp(room, b.Size)
	}
	if needed := divideUp(n, b.Size); needed > b.Clusters {
		return b, fault.New("%d clusters of %d vertices cannot hold the graph's %d; raise --max-clusters to %d, or --max-size to %d",
			b.Clusters, b.Size, n, needed, divideUp(n, b.Clusters))
	}
	return b, nil
}

// WithRoomFor raises Size, if need be, until pieces of at most that many of the n vertices fit
// whole in any order: a cluster that turns one away already holds n / Clusters.
func (b Bounds) WithRoomFor(piece, n int64) Bounds {
	b.Size = max(b.Size, divideUp(n, b.Clusters)+piece-1)
	return b
}

func divideUp(a, b int64) int64 { return a/b + min(a%b, 1) }
