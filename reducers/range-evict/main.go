// Range-evict runs the in-memory eviction on a range. The range gives up its share of what
// each part holds too much, places its vertices that have no part, and may use a like share of
// the room. It also offers the driver some vertices, for what single moves cannot settle.
//
//	reads:   graph, weights, fixed, previous, and the level's parts
//	writes:  parts, moves
//	reports: loads, candidates
package main

import (
	"cmp"
	_ "embed"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/refine"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
	"github.com/sunder-graph/sunder/pkg/scaleout/subproblem"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

func run(t *stage.Task, r *ranges.Range, s protocol.Evicting) error {
	before := assignment.Read(t, r)
	parts := slices.Clone(before)
	if piece, locals := subproblem.OfRange(t, r, before); piece != nil {
		sub := piece.State(shareOf(piece, s), true, random.Hash(t.Seed, r.Index), parallel.Threads(0))
		sub.MaxMoves = math.MaxInt64
		refine.New(sub.Problem, sub.Parts, refine.ProhibitivePrice(sub.Problem)).Balance()
		for v, part := range sub.Result() {
			parts[locals[v]] = part
		}
	}
	assignment.SaveMoves(t, r, before, parts)
	offer(t, r, parts, s)
	return nil
}

// shareOf takes from each overloaded part, and asks for each that is short, in proportion to
// what the piece holds of it. The shares of the slack, which follow those dues, add up to 1 at most.
func shareOf(piece *subproblem.Piece, s protocol.Evicting) *subproblem.Share {
	k := s.Limits.K()
	share := &subproblem.Share{Room: balance.NewLoads(len(s.Limits), k+1), Spare: balance.NewLoads(len(s.Floors), k+1)}
	eachSlack := func(visit func(column, part int, whole float64, own *int64)) {
		for column, limits := range s.Limits {
			for part, limit := range append(limits, 0) {
				load := s.Loads[column][part]
				if visit(column, part, float64(limit-load), &share.Room[column][part]); column < len(s.Floors) && part < k {
					visit(column, part, float64(load-s.Floors[column][part]), &share.Spare[column][part])
				}
			}
		}
	}
	held, totals := balance.LoadsOf(piece.Graph, piece.Parts, k+1), totalsOf(s)
	var ownDues, allDues float64
	eachSlack(func(column, part int, whole float64, own *int64) {
		if whole < 0 {
			due := -whole * float64(held[column][part]) / float64(max(s.Loads[column][part], 1))
			if ownDues, allDues = ownDues+due/totals[column], allDues-whole/totals[column]; !s.Sparing {
				due = math.Ceil(due)
			}
			*own = -int64(due)
		}
	})
	eachSlack(func(_, _ int, whole float64, own *int64) {
		if whole > 0 && allDues > 0 {
			*own = int64(whole * ownDues / allDues)
		}
	})
	for column := range share.Spare {
		share.Spare[column][k] = held[column][k] // all that has no part may leave
	}
	return share
}

func totalsOf(s protocol.Evicting) []float64 {
	totals := make([]float64, len(s.Limits))
	for column := range totals {
		totals[column] = float64(tally.Total(s.Loads[column]) + 1)
	}
	return totals
}

// offer draws vertices in proportion to their weight, so those that decide are among them.
// Hubs and vertices without a part come first.
func offer(t *stage.Task, r *ranges.Range, parts []int32, s protocol.Evicting) {
	fixed, previous := stage.Stored[int32](t, protocol.Fixed), stage.Stored[int32](t, protocol.Previous)
	ranks, order := make([]float64, r.Own()), make([]int32, 0, r.Own())
	totals := totalsOf(s)
	for v := range int32(r.Own()) {
		size := math.SmallestNonzeroFloat32
		for column, total := range totals {
			size = max(size, float64(r.Graph.WeightColumn(column).At(int(v)))/total)
		}
		if !r.IsHub(v) && int(parts[v]) < t.K {
			ranks[v] = random.Fraction(random.Hash(t.Seed, r.IDs[v])) / size
		}
		if fixed == nil || fixed[v] == method.Free {
			order = append(order, v)
		}
	}
	slices.SortFunc(order, func(u, v int32) int { return cmp.Or(cmp.Compare(ranks[u], ranks[v]), cmp.Compare(u, v)) })
	for _, v := range order[:min(len(order), s.Candidates)] {
		row := []int64{r.IDs[v], int64(parts[v]), method.Free}
		if previous != nil {
			row[2] = int64(previous[v])
		}
		for column := range t.Columns {
			row = append(row, r.Graph.WeightColumn(column).At(int(v)))
		}
		t.Report(protocol.Candidates, row...)
	}
}
