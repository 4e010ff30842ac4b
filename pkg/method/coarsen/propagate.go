package coarsen

import (
	"context"
	"math"
	"math/bits"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// Propagate clusters g by label propagation: in each of at most that many rounds,
// every vertex joins the cluster that it has most edge weight into, among those
// that the rules allow. It returns a label in [0, n) for each vertex, and stops
// early if ctx ends.
//
// Vertices go in batches. Those of a batch choose at once, on threads, and are
// then admitted one by one, so the caps hold exactly.
func Propagate(ctx context.Context, g *graph.Graph, rules Rules, rounds int) []int32 {
	n := g.Vertices()
	p := propagation{clusters: newClusters(g, Singletons(n), rules), tables: make([]sums, max(rules.Threads, 1))}
	p.fair = 0.3
	batch := min(n/batchesPerWindow/2+1, largestBatch)
	order := visitingOrder(g, batch, rules.Seed)
	wishes := make([]wish, batch)
	grain := 1 + parallel.Grain*n/(len(g.Targets)+n+1)
	for round := range rounds {
		seed, moved := random.Hash(rules.Seed, round), 0
		for lo := 0; lo < len(order) && ctx.Err() == nil; lo += batch {
			vertices := order[lo:min(lo+batch, len(order))]
			parallel.For(rules.Threads, len(vertices), grain, func(worker, lo, hi int) {
				for i := lo; i < hi; i++ {
					wishes[i] = p.choose(&p.tables[worker], vertices[i], seed)
				}
			})
			moved += p.admit(vertices, wishes)
		}
		if moved <= n/50 {
			break
		}
	}
	return p.labels
}

const (
	largestBatch     = 1 << 14
	batchesPerWindow = 8
)

type propagation struct {
	*clusters
	tables []sums
	fair   float64
}

// A wish is the cluster that a vertex chose, and what its own weighed then.
type wish struct {
	label   int32
	ownLoad int64
}

// choose finds the best cluster for v. Ties go by a hash.
func (p *propagation) choose(table *sums, v int32, seed uint64) wish {
	targets, weights := p.g.Arcs(v)
	table.reset(len(targets), len(p.labels))
	table.add(targets, weights, p.labels)
	own, salt := p.labels[v], uint32(random.Hash(seed, v))
	best, most := own, uint64(0)
	for i := range table.count {
		label, weight := table.at(i)
		if score := scoreOf(label, weight, salt); score > most {
			best, most = label, score
		}
	}
	if best != own && !p.admits(best, v) {
		// A vertex whose good clusters are full does better alone than in a poor one.
		best, most = own, math.Float64bits(math.Float64frombits(most)*p.fair)
		for i := range table.count {
			label, weight := table.at(i)
			if score := scoreOf(label, weight, salt); score > most && (label == own || p.admits(label, v)) {
				best, most = label, score
			}
		}
	}
	return wish{best, p.columns[0].loads[own]}
}

// scoreOf orders clusters by edge weight and then by lot, in one number, so that
// the best is found without a branch: it is a float64 whose last bits are drawn.
func scoreOf(label int32, weight int64, salt uint32) uint64 {
	const drawn = 20
	return math.Float64bits(float64(weight))>>drawn<<drawn | uint64((uint32(label)^salt)*0x9e3779b1>>(32-drawn))
}

// admit grants the wishes that still make sense, and counts them. A vertex that
// was joined a moment ago stays, or two neighbours would swap labels for ever.
func (p *propagation) admit(vertices []int32, wishes []wish) (moved int) {
	loads := p.columns[0].loads
	for i, v := range vertices {
		label, own := wishes[i].label, p.labels[v]
		if label == own || loads[own] > wishes[i].ownLoad {
			continue
		}
		if loads[label] == 0 { // its only vertex has just left: follow that
			label = p.labels[label]
		}
		if label != own && p.admits(label, v) {
			p.join(label, v)
			moved++
		}
	}
	return moved
}

// visitingOrder lists the vertices that have edges, low degrees first, so that
// hubs choose among clusters and not among single leaves. Each window of the list
// is dealt at random into batches: neighbours seldom choose at once, and yet the
// window stays in cache.
func visitingOrder(g *graph.Graph, batch int, seed uint64) []int32 {
	var starts [33]int
	class := func(v int32) int { return bits.Len(uint(g.Degree(v))) }
	for v := range int32(g.Vertices()) {
		starts[class(v)]++
	}
	isolated := starts[0]
	order := pages.Make[int32](parallel.PrefixSum(starts[:]))
	for v := range int32(g.Vertices()) {
		order[starts[class(v)]] = v
		starts[class(v)]++
	}
	order = order[isolated:]
	window := make([]int32, batch*batchesPerWindow)
	for lo := 0; lo < len(order); lo += len(window) {
		vertices := window[:copy(window, order[lo:])]
		var next [batchesPerWindow]int
		for _, v := range vertices {
			next[random.Hash(seed, v)%batchesPerWindow]++
		}
		parallel.PrefixSum(next[:])
		for _, v := range vertices {
			hand := random.Hash(seed, v) % batchesPerWindow
			order[lo+next[hand]] = v
			next[hand]++
		}
	}
	return order
}
