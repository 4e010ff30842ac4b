// Package blp is Ugander and Backstrom's balanced label propagation: in each
// round the vertices apply for their best parts, and a linear program picks the
// applications of most gain that keep the parts within their bounds.
//
// It serves Sunder's own binaries and is not a stable API.
package blp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

// A series of rounds ends after mostRounds, or after patience in a row that do not
// lower the best cut by a thousandth.
const mostRounds, patience = 100, 5

// Partition returns the parts of the best round. It bounds only the first column
// of weights, and that to within a heavy vertex, so callers rebalance.
func Partition(ctx context.Context, p method.Problem) ([]int32, error) {
	progress.Phase(ctx, "propagating labels")
	shares := balance.Shares(p.Graph.TotalWeight(0), p.Limits[0])
	least := make([]int64, p.K())
	for part, share := range shares {
		least[part] = max(2*share-p.Limits[0][part], 1)
	}
	parts, err := propagate(ctx, p, randomStart(p, shares), least, 1)
	if err != nil {
		return nil, err
	}
	// When all move at once, the two sides of a bipartite piece trade places for
	// ever. A second series, in which some sit each round out, settles them.
	return propagate(ctx, p, parts, least, 0.75)
}

// propagate runs a series of rounds in which the share turnout of the vertices
// may apply, and returns the best parts that it saw.
func propagate(ctx context.Context, p method.Problem, parts []int32, least []int64, participation float64) ([]int32, error) {
	best, bestCut := slices.Clone(parts), int64(math.MaxInt64)
	for round, stale := 0, 0; round < mostRounds && stale < patience; round++ {
		applications, cut := apply(p, parts, participation, random.Hash(p.Seed, round))
		if stale++; bestCut-cut > bestCut/1000 {
			stale = 0
		}
		if cut < bestCut {
			bestCut = cut
			copy(best, parts)
		}
		granted, err := grant(ctx, applications, balance.LoadsOf(p.Graph, parts, p.K())[0], least, p.Limits[0])
		if err != nil {
			return nil, err
		}
		for _, a := range granted {
			parts[a.vertex] = a.to
		}
	}
	return best, ctx.Err()
}

// randomStart fills the parts to their shares from the vertices in a random order.
func randomStart(p method.Problem, shares []int64) []int32 {
	parts, part, room := make([]int32, p.Graph.Vertices()), 0, shares[0]
	for _, v := range random.New(p.Seed).Permutation(len(parts)) {
		for room <= 0 && part < len(shares)-1 {
			part++
			room += shares[part]
		}
		parts[v] = int32(part)
		room -= p.Graph.WeightColumn(0).At(int(v))
	}
	return parts
}

// An application is a vertex's wish to move.
type application struct {
	vertex, from, to int32
	gain, weight     int64
}

// rate is the gain for each unit of weight.
func (a application) rate() float64 { return float64(a.gain) / float64(max(a.weight, 1)) }

// apply lists the applications by pair of parts, the highest rate first, and
// weighs the cut.
func apply(p method.Problem, parts []int32, participation float64, seed uint64) ([]application, int64) {
	g, grain := p.Graph, max(parallel.Grain, p.K())
	chunks := make([][]application, parallel.Chunks(len(parts), grain))
	cut := parallel.Sum(p.Threads, len(parts), grain, func(_, lo, hi int) (cut int64) {
		sums := links.New(p.K())
		for v := int32(lo); v < int32(hi); v++ {
			own, draw := parts[v], random.Hash(seed, v)
			targets, weights := g.Arcs(v)
			sums.Gather(targets, weights, parts)
			cut += weights.Sum(len(targets)) - sums.To(own)
			if to, found := sums.Best(own, draw); found && sums.To(to) > sums.To(own) && random.Fraction(draw) < participation {
				chunks[lo/grain] = append(chunks[lo/grain], application{v, own, to, sums.To(to) - sums.To(own), g.WeightColumn(0).At(int(v))})
			}
		}
		return cut
	})
	applications := slices.Concat(chunks...)
	slices.SortFunc(applications, func(a, b application) int {
		if a.from != b.from || a.to != b.to {
			return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
		}
		return cmp.Or(cmp.Compare(b.rate(), a.rate()), cmp.Compare(a.vertex, b.vertex))
	})
	return applications, cut / 2
}
