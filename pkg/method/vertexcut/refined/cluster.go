package refined

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

const (
	pinsSeen   = 4 // of each net, by each of its nodes
	mostShrink = 6 // of the number of nodes, from one level to the next
)

// A clustering merges nodes that share many small nets.
type clustering struct {
	level
	settings
	cap     int64
	labels  []int32 // by node: the node that leads its cluster
	weights []int64 // by leader
}

// ratings adds up, for one node at a time, its ties to each cluster.
type ratings struct {
	ties []float32
	met  []int32
	_    [64]byte // keeps two workers' lists off one cache line
}

// cluster lets each node that is still alone join the best cluster beside it.
// It numbers the clusters, and counts them.
func cluster(ctx context.Context, l level, s settings, limit int64) ([]int32, int) {
	n := l.Nodes()
	c := clustering{l, s, limit, coarsen.Singletons(n), pages.Clone(l.Weights)}
	scratch := make([]ratings, max(s.threads, 1))
	batch := min(n/64+1, 1<<12)
	choices, order := make([]int32, batch), visitingOrder(n, s.seed)
	left := n
	for lo := 0; lo < n && left > n/mostShrink && ctx.Err() == nil; lo += batch {
		nodes := order[lo:min(lo+batch, n)]
		parallel.For(s.threads, len(nodes), 64, func(worker, lo, hi int) {
			if scratch[worker].ties == nil {
				scratch[worker].ties = make([]float32, n)
			}
			for i := lo; i < hi; i++ {
				choices[i] = c.choose(&scratch[worker], nodes[i])
			}
		})
		for i, v := range nodes {
			if c.join(v, c.labels[choices[i]]) {
				left--
			}
		}
	}
	c.bundleNetless()
	return c.labels, coarsen.Number(c.labels)
}

func (c *clustering) isAlone(v int32) bool { return c.labels[v] == v && c.weights[v] == c.Weights[v] }

func (c *clustering) admits(leader, v int32) bool {
	return leader != v && c.weights[leader]+c.Weights[v] <= c.cap
}

func (c *clustering) join(v, leader int32) bool {
	if !c.isAlone(v) || !c.admits(leader, v) {
		return false
	}
	c.labels[v] = leader
	c.weights[leader] += c.Weights[v]
	return true
}

// choose returns the leader of the best cluster for v, or v. A net of s pins ties
// each pair of them by cost/(s-1), and a cluster rates its ties over the root of its weight.
func (c *clustering) choose(r *ratings, v int32) int32 {
	nets := c.Nets.Of(v)
	if !c.isAlone(v) || len(nets) == 0 || c.Weights[v] >= c.cap {
		return v
	}
	ties, met, draw := r.ties, r.met[:0], random.Hash(c.seed, v)
	for _, net := range nets {
		pins := c.pins.Of(net)
		tie := float32(c.Cost(net)) / float32(len(pins)-1)
		if len(pins) > pinsSeen {
			pins = pins[random.Below(draw, len(pins)-pinsSeen+1):][:pinsSeen]
		}
		for _, u := range pins {
			leader := c.labels[u]
			if ties[leader] == 0 {
				met = append(met, leader)
			}
			ties[leader] += tie
		}
	}
	best, bestRating := v, float32(0)
	for _, leader := range met {
		if rating := ties[leader] * ties[leader] / float32(c.weights[leader]); rating > bestRating && c.admits(leader, v) {
			best, bestRating = leader, rating
		}
		ties[leader] = 0
	}
	r.met = met
	return best
}

// bundleNetless merges the nodes that share no net with another, such as whole
// components, which would else stop the hypergraph from shrinking.
func (c *clustering) bundleNetless() {
	leader := int32(-1)
	for v := range int32(c.Nodes()) {
		if len(c.Nets.Of(v)) == 0 && (leader < 0 || !c.join(v, leader)) {
			leader = v
		}
	}
}

// visitingOrder shuffles short runs of nodes, so that memory is still read in runs.
func visitingOrder(n int, seed uint64) []int32 {
	run := min(n/1024+1, 64)
	order := make([]int32, 0, n)
	for _, i := range random.New(seed).Permutation(parallel.Chunks(n, run)) {
		for v := int(i) * run; v < min((int(i)+1)*run, n); v++ {
			order = append(order, int32(v))
		}
	}
	return order
}
