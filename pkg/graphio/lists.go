package graphio

import (
	"github.com/sunder-graph/sunder/pkg/internal/packed"
)

// edgeLists holds edges in the batches in which they came, so nothing is copied as it grows.
// It packs them all once its policy says so.
type edgeLists struct {
	lists          []packed.Edges
	ends, weighted int64
	packs          packed.Policy
	packing        bool
	packedBytes    int64
	// spare is room for the next list, which append has no more use for.
	spare []int32
}

// append takes over a list.
func (e *edgeLists) append(ends []int32, weights []int64) {
	if e.spare = ends; len(ends) == 0 {
		return
	}
	unpacked := len(e.lists)
	e.lists, e.ends, e.weighted = append(e.lists, packed.EdgesOf(ends, weights)), e.ends+int64(len(ends)), e.weighted+int64(len(weights))
	if !e.packing {
		if e.packing, unpacked = e.packs(0, e.ends), 0; !e.packing {
			e.spare = nil
			return
		}
	}
	for i := unpacked; i < len(e.lists); i++ {
		e.lists[i].Pack()
		e.packedBytes += e.lists[i].Bytes()
	}
}

// bytesToBuild is the least that the graph's arcs will take beside the lists.
func (e *edgeLists) bytesToBuild() int64 {
	if e.packing {
		return e.packedBytes + 2*e.weighted
	}
	return 4*e.ends + 16*e.weighted
}

func (e *edgeLists) allWeights(yield func([]int64) bool) {
	for _, list := range e.lists {
		if !yield(list.Weights) {
			return
		}
	}
}
