package spinner

import (
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A Shard is a method.Shard that Spinner moves.
type Shard struct {
	method.Shard
	requests []int32
}

// scoreUnit is a score of 1. Scores are summed as integers, in any order.
const scoreUnit = 1 << 20

// Iterate runs the two supersteps of one iteration: each vertex asks for its best
// part, and then moves with the probability room / demand of that part. It returns
// the sum of the vertices' scores before the moves, each plus 1.
func (s *Shard) Iterate(seed uint64) int64 {
	n := s.Graph.Vertices()
	if s.requests == nil {
		s.requests = make([]int32, n)
	}
	grain := max(parallel.Grain, s.K()) // a worker starts in O(k)
	score := parallel.Sum(s.Threads, n, grain, func(_, lo, hi int) (sum int64) {
		w := s.newWorker()
		for v := int32(lo); v < int32(hi); v++ {
			part, own := w.request(v, seed)
			s.requests[v] = part
			sum += int64((1 + own) * scoreUnit)
		}
		return sum
	})
	chances := s.chances()
	for v, part := range s.requests {
		if from := s.Parts[v]; part != from && random.Fraction(random.Hash(seed, v)) < chances[part] {
			s.Parts[v] = part
			s.MoveLoad(int32(v), from, part)
		}
	}
	return score
}

// chances gives each part's room over the weight that asks for it, in the column
// where that is least.
func (s *Shard) chances() []float64 {
	chances, demand := make([]float64, s.K()), make([]int64, s.K())
	for column, loads := range s.Loads {
		clear(demand)
		weights := s.Graph.WeightColumn(column)
		for v, part := range s.requests {
			if part != s.Parts[v] {
				demand[part] += weights.At(v)
			}
		}
		for part, asked := range demand {
			if column == 0 {
				chances[part] = 1
			}
			if asked > 0 {
				chances[part] = min(chances[part], float64(s.Limits[column][part]-loads[part])/float64(asked)/float64(s.Peers))
			}
		}
	}
	return chances
}

// A worker scores a run of vertices. As in the paper, it counts its own requests
// into its view of the loads, and knows nothing of the other workers'.
type worker struct {
	*Shard
	view      balance.Loads
	penalties []float64
	emptiest  int32
	sums      *links.Links
}

func (s *Shard) newWorker() *worker {
	w := &worker{Shard: s, view: balance.NewLoads(len(s.Loads), s.K()), penalties: make([]float64, s.K()), sums: links.New(s.K())}
	for column, loads := range s.Loads {
		copy(w.view[column], loads)
	}
	for part := range int32(s.K()) {
		if w.penalties[part] = w.view.Fill(part, s.Limits); w.penalties[part] < w.penalties[w.emptiest] {
			w.emptiest = part
		}
	}
	return w
}

// request returns the part with the best score for v, and the score of its own. The
// score is the share of v's edge weight that leads there, less load / limit. On a
// tie v stays, or else follows a hash.
func (w *worker) request(v int32, seed uint64) (best int32, ownScore float64) {
	own := w.Parts[v]
	targets, weights := w.Graph.Arcs(v)
	w.sums.Gather(targets, weights, w.Parts)
	strength := float64(max(weights.Sum(len(targets)), 1))
	score := func(part int32) float64 { return float64(w.sums.To(part))/strength - w.penalties[part] }
	best, ownScore = own, score(own)
	if w.Pinned(v) {
		return own, ownScore
	}
	bestScore := ownScore
	if s := score(w.emptiest); s > bestScore { // no other part without a neighbour can win
		best, bestScore = w.emptiest, s
	}
	draw := random.Hash(seed, v)
	for _, part := range w.sums.Parts() {
		if s := score(part); s > bestScore || s == bestScore && best != own && random.Hash(draw, part) > random.Hash(draw, best) {
			best, bestScore = part, s
		}
	}
	if best != own {
		for column, loads := range w.view {
			weight := w.Graph.WeightColumn(column).At(int(v))
			loads[own] -= weight
			loads[best] += weight
		}
		w.penalties[own], w.penalties[best] = w.view.Fill(own, w.Limits), w.view.Fill(best, w.Limits)
	}
	return best, ownScore
}
