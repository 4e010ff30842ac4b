package edgesteps

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// ByFavourites frames an algorithm that gives parts to favourite vertices. Those
// weigh their edges and all others nothing. own starts with no vertex placed, and leaves
// State.Parts, which may break the limit or leave vertices out.
func ByFavourites(own ...plan.Step) []plan.Step {
	return slices.Concat([]plan.Step{
		steps.ExactDegrees(func(*steps.Run) bool { return true }),
		steps.Step("weigh-favourites", weighFavourites),
	}, own, []plan.Step{steps.Step("write-favourites", writeFavourites)})
}

// favourites is the range [first, end) of the favourite vertices.
func favourites(r *steps.Run) (first, end int64) {
	if taskOf(r).Favourite == vertexcut.Left {
		return 0, r.Left
	}
	return r.Left, r.Level().Vertices
}

func weighFavourites(r *steps.Run) error {
	first, end := favourites(r)
	r.Reweigh(func(v, degree int64) int64 {
		if first <= v && v < end {
			return degree
		}
		return 0
	})
	r.Limits = balance.Loads{balance.Limits(r.Totals[0], r.Options.K, r.Options.Imbalance, nil)}
	r.Parts = r.Tabulate("parts", r.Level().Vertices, 0, func(int64) int64 { return record.None })
	return nil
}

// admit sends the favourites of at least that many edges through a gate, the
// heaviest first, and returns the gate. Those that it turns away become unplaced.
func admit(r *steps.Run, least int64) *vertexcut.Admission {
	byWeight, changes := r.Sorter(3, 1), r.Sorter(2, 1)
	defer r.Close(byWeight)
	defer r.Close(changes)
	var items int64
	parts, weights := r.Scan(r.Parts), r.Scan(r.Level().Weights)
	for v := range weights.Rows() {
		if weight := weights.At(v, 0); weight >= least {
			byWeight.Add(-weight, v, parts.At(v, 0))
			items++
		}
	}
	gate := vertexcut.NewAdmission(r.Options.K, r.Limits[0][0], items)
	if least > 1 {
		gate.Waiting += int64(r.Options.K) // the lighter ones will see to empty parts
	}
	for row := range byWeight.Sorted() {
		if part := int64(gate.Admit(int32(row[2]), -row[0])); part != row[2] {
			changes.Add(row[1], part)
		}
	}
	r.Parts, _ = r.Overlay(r.Parts, changes, int64(r.Options.K))
	return gate
}

// writeFavourites gives each edge the part of its favourite end. The edges of a
// vertex that must be split fill one part's room after another.
func writeFavourites(r *steps.Run) error {
	gate := admit(r, 1)
	first, end := favourites(r)
	parts, filling := r.Scan(r.Parts), int32(hyper.Unplaced)
	return deliver(r, edgesWhere(r, func(u, _ int64) (int32, bool) {
		if u < first || u >= end {
			return 0, false
		}
		if part := parts.At(u, 0); part != record.None {
			return int32(part), true
		}
		filling = gate.Admit(filling, 1)
		return filling, true
	}))
}
