package refined

import (
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// A level is a hypergraph in which every net has two pins or more, and no two nets
// have the same.
type level struct {
	*hyper.Hypergraph
	pins hyper.Lists // by net
}

func contract(h *hyper.Hypergraph, pins hyper.Lists, clusterOf []int32, clusters int, keep float64) level {
	coarse, merged := hyper.Contract(h, pins, clusterOf, clusters, keep)
	return level{coarse, merged}
}
