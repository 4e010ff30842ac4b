package initial

import (
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// portfolio lists the rules that take turns at growing a side.
var portfolio = []rule{byRatio, byGain, byShare, byDistance}

// Bisect cuts a problem of two parts on one thread. It coarsens the graph to a few
// dozen vertices, grows and refines that many tries there, and refines the best on
// the way back.
func Bisect(ctx context.Context, p method.Problem, tries int) Bisection {
	p.Threads = 1
	refiner := newTwoWay(p.Graph.Vertices())
	levels, top := coarsen.Hierarchy(ctx, p, coarsen.Schedule{Top: 60, Growth: 16, Rounds: 1})
	if len(levels) > 0 {
		top = top.Relaxed()
	}
	best := bestGrown(top, tries, refiner)
	for i, level := range slices.Backward(levels) {
		if i > 0 {
			level.Problem = level.Relaxed()
		}
		best = refiner.refine(level.Problem, coarsen.Project(best.Sides, level.ClusterOf, 1))
	}
	return best
}

// bestGrown grows each side in turn, to its share of the weight.
func bestGrown(p method.Problem, tries int, refiner *twoWay) (best Bisection) {
	w, draws := newGrower(newPool(p.Graph, p.Fixed)), random.New(p.Seed)
	var goals [2]goal
	for side := range goals {
		for column, limits := range p.Limits {
			share := float64(limits[side]) / max(float64(limits[0])+float64(limits[1]), 1)
			goals[side].enough = append(goals[side].enough, int64(share*float64(p.Graph.TotalWeight(column))))
			goals[side].most = append(goals[side].most, limits[side])
		}
	}
	for v, side := range p.Fixed {
		if side != method.Free {
			goals[side].pinned = append(goals[side].pinned, int32(v))
		}
	}
	for try := range min(tries, max(len(w.vertices), 1)) {
		side := int32(draws.Below(2))
		w.grow(draws.Below(len(w.vertices)), portfolio[try%len(portfolio)], goals[side])
		sides := slices.Repeat([]int32{1 - side}, p.Graph.Vertices())
		for _, v := range w.set {
			sides[v] = side
		}
		if found := refiner.refine(p, sides); try == 0 || found.Better(best) {
			best = found
		}
	}
	return best
}
