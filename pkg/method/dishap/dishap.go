// Package dishap is Liu and Li's DisHAP. Hierarchical affinity clustering lays the
// vertices in a sequence, k runs of it are the first parts, and rounds of paired
// slices then swap and move vertices.
//
// It serves Sunder's own binaries and is not a stable API.
package dishap

import (
	"context"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

// pairSize is the most vertices that a meeting in memory has on average.
const pairSize = 1 << 17

// Partition returns balanced parts, or names the obstacle. It reports its History.
func Partition(ctx context.Context, p method.Problem, linkage Linkage) ([]int32, error) {
	if err := p.Obstacle(); err != nil {
		return nil, err
	}
	n, k := int64(p.Graph.Vertices()), int64(p.K())
	runs := NewRuns(p.Graph.TotalWeight(0), p.Limits[0], Slices(n, k, pairSize))
	next, sliceOf, err := split(ctx, p, linkage, runs)
	if err != nil {
		return nil, err
	}
	var parts []int32
	var history History
	for !history.Settled() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r, cut := newRound(p, Pairing{k, runs.Slices, random.Hash(p.Seed, len(history))}, next, sliceOf)
		if !history.Record(cut) {
			break
		}
		if parts = next; !history.Settled() {
			progress.Phase(ctx, "trading vertices, round %d", len(history))
			next = r.trade()
		}
	}
	history.Report(ctx, p.Graph.Decimals)
	return parts, nil
}

// split returns the first parts, and each vertex's slice.
func split(ctx context.Context, p method.Problem, linkage Linkage, runs Runs) (parts, sliceOf []int32, err error) {
	progress.Phase(ctx, "rating similarity")
	g, n := p.Graph, p.Graph.Vertices()
	rated, err := similarities(ctx, g, p.Seed, p.Threads)
	if err != nil {
		return nil, nil, err
	}
	positions, err := Sequence(ctx, rated, FirstLevel(linkage, int64(n), g.TotalWeight(0), p.Seed), p.Threads)
	if err != nil {
		return nil, nil, err
	}
	parts, sliceOf = make([]int32, n), make([]int32, n)
	for v, position := range positions {
		part, slice := runs.Place(position, g.WeightColumn(0).At(v))
		parts[v], sliceOf[v] = part, int32(slice)
	}
	return parts, sliceOf, refine.Rebalance(ctx, p, parts)
}

// MostRounds bounds the rounds of meetings.
const MostRounds = 20

// A History holds the cut after the first split, and after each round.
type History []int64

// Record adds a cut, unless the last one was as low. A round can raise the cut,
// since its meetings know nothing of each other; that round is then dropped.
func (h *History) Record(cut int64) bool {
	if len(*h) > 0 && cut >= (*h)[len(*h)-1] {
		return false
	}
	*h = append(*h, cut)
	return true
}

// Settled reports whether the rounds are over: the last gained half a percent or
// less, or was the last allowed, or nothing is cut.
func (h History) Settled() bool {
	last := len(h) - 1
	return last >= 0 && h[last] == 0 || last > 0 && h[last-1]-h[last] <= h[last-1]/200 || last == MostRounds
}

// Report puts the cuts in the summary, for edge weights with that many decimals.
func (h History) Report(ctx context.Context, decimals int) {
	cuts := make([]float64, len(h))
	for round, cut := range h {
		cuts[round] = float64(cut) / math.Pow10(decimals)
	}
	progress.Figure(ctx, "round_cuts", cuts)
}
