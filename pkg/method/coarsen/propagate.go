package coarsen

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/internal/arcs"
)

// Propagate clusters g by label propagation: in each of at most that many rounds,
// every vertex joins the cluster that it is best tied to, among those that the
// rules allow. It returns a label in [0, n) for each vertex, and stops
// early if ctx ends.
//
// Vertices go in batches. Those of a batch choose at once, on threads, and are
// then admitted in order, so the caps hold exactly. If there is one round and
// neighbours have near numbers, most choose within their range instead.
func Propagate(ctx context.Context, g *graph.Graph, rules Rules, rounds int) []int32 {
	n := g.Vertices()
	p := propagation{clusters: newSingletons(g, rules), weigh: g.Weighted() || n < 1<<17}
	choosing := p.labels // which lists all vertices
	if length := rangeLength(g); length > 0 && rounds == 1 {
		choosing, p.local = p.clusterRanges(ctx, length), true
	}
	p.run(ctx, choosing, rounds)
	return p.labels
}

// A Shard is a clustering of some vertices of a larger graph. Their neighbours in other
// shards have no arcs here, and so keep their labels.
type Shard struct {
	// Labels holds each vertex's cluster, and Loads each cluster's weight in the whole graph.
	Labels []int32
	Loads  []int64
	// Lots breaks ties between clusters. All shards draw the same lot for a cluster, which
	// lets neighbours agree though they cannot see each other's choices.
	Lots []uint32
}

// Propagate goes on from the shard's labels and loads, and changes both. g has one column of weights.
func (s Shard) Propagate(ctx context.Context, g *graph.Graph, rules Rules, rounds int) {
	c := &clusters{Rules: rules, g: g, labels: s.Labels, columns: []column{{g.WeightColumn(0), s.Loads, rules.Caps[0]}}}
	p := propagation{clusters: c, weigh: g.Weighted(), lots: s.Lots}
	p.run(ctx, Singletons(len(s.Labels)), rounds)
}

// run lets some vertices choose, in each round.
func (p *propagation) run(ctx context.Context, choosing []int32, rounds int) {
	g, n := p.g, len(p.labels)
	choosers, length := spareChoosers.Take(p.Threads), min(len(choosing)/batchesPerWindow/2+1, largestBatch)
	defer spareChoosers.Return(choosers)
	order := visitingOrder(g, choosing, length, p.weigh, p.Rules)
	b := batch{wishes: make([]int32, length), owns: make([]int32, length), ownLoads: make([]int64, length)}
	for round := range rounds {
		seed, moved := random.Hash(p.Seed, round), 0
		for lo := 0; lo < len(order) && ctx.Err() == nil; lo += length {
			b.vertices = order[lo:min(lo+length, len(order))]
			b.wishes, b.owns = b.wishes[:len(b.vertices)], b.owns[:len(b.vertices)]
			// Degrees rise along the order, and the last vertex stands for the batch's.
			grain := min(1+parallel.Grain/g.Degree(b.vertices[len(b.vertices)-1]), arcs.BlockLength)
			parallel.For(p.Threads, len(b.vertices), grain, func(worker, lo, hi int) { p.chooseAll(choosers[worker], &b, lo, hi, seed) })
			moved += p.admit(&b)
		}
		if moved <= n/50 {
			break
		}
	}
}

const (
	largestBatch     = 1 << 14
	batchesPerWindow = 8
)

type propagation struct {
	*clusters
	// weigh says whether scores take in the weights of clusters. On a large input with
	// equal edges that changes little, and would double the cache misses.
	weigh bool
	local bool     // neighbours have near numbers
	lots  []uint32 // by label, or nil to draw anew for each vertex
}
