// Package refined places the nodes of a hypergraph on many levels: it clusters
// them again and again, streams the few that are left, and on the way back moves
// nodes to the parts where they need the fewest copies.
//
// It serves Sunder's own binaries and is not a stable API.
package refined

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

const (
	// A part has room for this many clusters of the largest weight.
	clustersPerPart = 100
	// Merging nodes hardly lowers the number of pins. So a coarse level keeps a
	// sample of the nets, with this many pins a node, or with fewestPins in all.
	pinsPerNode, fewestPins = 16, 1 << 15
	// The top level is streamed in this many orders, or in fewer if it is large.
	mostTries, pinsForTries = 6, 1 << 18
)

// The rounds of refinement on the top level, and on each of the others.
var (
	topLeaveChances   = []float64{0.8, 0.65, 0.5, 0.35, 0.2}
	levelLeaveChances = []float64{0.45, 0.2}
)

type settings struct {
	k       int
	limit   int64
	seed    uint64
	threads int
}

// Place returns a part for each node, or hyper.Unplaced for one that finds no room
// within limit. The result is the same on any number of threads. If ctx ends, it
// stops early.
func Place(ctx context.Context, h *hyper.Hypergraph, k int, limit int64, seed uint64, threads int) []int32 {
	input := contract(h, h.Nets.Transposed(len(h.Sizes)), coarsen.Singletons(h.Nodes()), h.Nodes(), 1)
	p := settings{k, limit, seed, threads}.place(ctx, input)
	if ctx.Err() == nil && slices.Contains(p.Parts, hyper.Unplaced) {
		wanted := p.Parts
		p = hyper.NewPlacement(input.Hypergraph, k, limit, nil)
		p.Repack(wanted)
		method.ReportRebalanced(ctx, wanted, p.Parts, "some found no room, and the heaviest were then placed first")
	}
	return p.Parts
}

func (s settings) place(ctx context.Context, l level) *hyper.Placement {
	if s.seed = random.Hash(s.seed, 0); l.Nodes() <= 2*clustersPerPart*s.k {
		return s.placeTop(ctx, l)
	}
	progress.Phase(ctx, "clustering %d favourites", l.Nodes())
	clusterOf, clusters := cluster(ctx, l, s, s.limit/clustersPerPart)
	if clusters > l.Nodes()/10*9 {
		return s.placeTop(ctx, l)
	}
	keep := float64(max(pinsPerNode*clusters, fewestPins)) / float64(len(l.pins.Items)+1)
	above := s.place(ctx, contract(l.Hypergraph, l.pins, clusterOf, clusters, keep))

	progress.Phase(ctx, "refining %d favourites", l.Nodes())
	p := hyper.NewPlacement(l.Hypergraph, s.k, s.limit, coarsen.Project(above.Parts, clusterOf, s.threads))
	refine(ctx, p, s.threads, levelLeaveChances)
	return p
}

// placeTop keeps the best of several streams, each refined.
func (s settings) placeTop(ctx context.Context, l level) *hyper.Placement {
	tries := make([]*hyper.Placement, min(1+pinsForTries/(len(l.pins.Items)+l.Nodes()+s.k), mostTries))
	parallel.Each(s.threads, len(tries), func(_, i int) {
		tries[i] = hyper.NewPlacement(l.Hypergraph, s.k, s.limit, nil)
		tries[i].Stream(ctx, random.New(random.Hash(s.seed, i)).Permutation(l.Nodes()))
		refine(ctx, tries[i], max(s.threads/len(tries), 1), topLeaveChances)
	})
	return slices.MinFunc(tries, func(a, b *hyper.Placement) int { return int(cost(a) - cost(b)) })
}

// cost counts the mirrors, and one for each net of a node that is still to be placed.
func cost(p *hyper.Placement) int64 {
	mirrors := p.Mirrors()
	for v, part := range p.Parts {
		if part == hyper.Unplaced {
			mirrors += int64(len(p.Nets.Of(int32(v))))
		}
	}
	return mirrors
}

func refine(ctx context.Context, p *hyper.Placement, threads int, leaveChances []float64) {
	r := hyper.NewRefiner(p, threads)
	r.Improve(ctx, leaveChances...)
	r.Sweep(ctx, hyper.Exact, p.Limit)
	r.Sweep(ctx, hyper.Exact, p.Limit)
}
