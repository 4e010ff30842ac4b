package steps

import (
	"errors"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/refine"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
)

// Rebalance ends with level 0's parts within their limits, none empty and every
// vertex placed, or else names the obstacle. It takes a job only if needed.
func Rebalance() plan.Loop {
	return While("rebalance", 1, (*Run).rebalance, plan.Job{
		Name:     "offer-moves",
		Stages:   job.Stages{Mapper: "graph-rebalance", WholeFiles: true},
		Settings: []string{"everyone"},
		Files:    []string{"parts", "weights", "room"},
	})
}

func (r *Run) rebalance() (bool, error) {
	ledger := r.Weigh()
	if r.Round == 0 {
		r.Order(r.Level().Graph, "rebalancing")
		r.ShipParts(ledger)
		if r.Set("everyone", 0); slices.Contains(ledger.Vertices, 0) {
			r.Set("everyone", 1)
		}
		return !ledger.Balanced(), nil
	}
	r.ApplyMoves(r.Outputs["offer-moves"], ledger, newEvictor(ledger).decide)
	if !ledger.Balanced() {
		if err := r.repack(ledger); err != nil {
			return false, err
		}
	}
	if ledger = r.Weigh(); !ledger.Balanced() {
		return false, r.imbalanceFault(ledger)
	}
	if r.Moved > r.MaxMoves {
		return false, balance.TooFewMoves(r.Moved, r.MaxMoves, r.Returning)
	}
	return false, nil
}

// An evictor takes the moves that the balance needs, and no others.
type evictor struct {
	*Ledger
	empty  []int64
	cursor int64 // where the last search for room ended
}

func newEvictor(l *Ledger) *evictor {
	e := &evictor{Ledger: l}
	for part, vertices := range l.Vertices {
		if vertices == 0 {
			e.empty = append(e.empty, int64(part))
		}
	}
	return e
}

func (e *evictor) decide(move record.Move, weights []int64) int64 {
	unplaced := move.From == record.None
	if !unplaced && e.Vertices[move.From] == 1 {
		return move.From
	}
	for len(e.empty) > 0 && e.Vertices[e.empty[0]] > 0 {
		e.empty = e.empty[1:]
	}
	needed := unplaced || e.relieves(weights, move.From)
	// An empty part waits for a vertex that must move anyway, while there is one.
	if len(e.empty) > 0 && e.Fits(weights, e.empty[0]) && (needed || e.Unplaced == 0 && e.Loads[:len(e.Limits)].Overload(e.Limits) == 0) {
		return e.empty[0]
	}
	if !needed {
		return move.From
	}
	if move.To != record.None && e.Fits(weights, move.To) {
		return move.To
	}
	for range e.Vertices {
		if e.cursor != move.From && e.Fits(weights, e.cursor) {
			return e.cursor
		}
		e.cursor = (e.cursor + 1) % int64(len(e.Vertices))
	}
	if unplaced {
		return e.cursor
	}
	return move.From
}

func (e *evictor) relieves(weights []int64, part int64) bool {
	for column, limits := range e.Limits {
		if weights[column] > 0 && e.Loads[column][part] > limits[part] {
			return true
		}
	}
	return false
}

// repack settles what single moves could not, as when weights call for swaps. It
// hands the in-memory rebalancer as many vertices as fit, without their edges.
// They are drawn in proportion to their weight, so those that decide are among them.
func (r *Run) repack(l *Ledger) error {
	columns := len(r.Limits)
	drawn, changes := r.Sorter(3+columns, 1), r.Sorter(2, 1)
	defer r.Close(drawn)
	defer r.Close(changes)
	parts, weights, row := r.Scan(r.Parts), r.Scan(r.Level().Weights), make([]int64, 3+columns)
	for v := range parts.Rows() {
		size := 0.0
		for column, weight := range weights.Row(v, row[3:]) {
			size = max(size, float64(weight+1)/float64(r.Totals[column]+1))
		}
		// Positive floats sort as their bits do.
		row[0], row[1], row[2] = int64(math.Float64bits(random.Fraction(random.Hash(r.Options.Seed, v))/size)), v, parts.At(v, 0)
		drawn.Add(row...)
	}

	g := &graph.Graph{VertexWeights: make([][]int64, columns)}
	room := balance.NewLoads(columns, r.Options.K)
	var vertices []int64
	var sample []int32
	most := r.topVertices()
	for row := range drawn.Sorted() {
		if int64(len(vertices)) == most {
			break
		}
		vertices, sample = append(vertices, row[1]), append(sample, int32(row[2]))
		for column, weight := range row[3:] {
			g.VertexWeights[column] = append(g.VertexWeights[column], weight)
			room[column][row[2]] += weight
		}
	}
	for column, limits := range r.Limits {
		for part, limit := range limits {
			room[column][part] = max(room[column][part]+limit-l.Loads[column][part], 0)
		}
	}
	if err := r.Err(); err != nil {
		return err
	}
	g.Offsets = make([]int64, len(vertices)+1)
	// A refusal would be about the sample. The caller weighs the best try instead.
	err := refine.Rebalance(r.Ctx, method.Problem{Graph: g, Limits: room, Seed: r.Options.Seed, Threads: 1}, sample)
	if err != nil && !errors.Is(err, fault.ErrInput) {
		return err
	}
	for i, vertex := range vertices {
		changes.Add(vertex, int64(sample[i]))
	}
	r.Parts, _ = r.Overlay(r.Parts, changes, int64(r.Options.K))
	return nil
}

func (r *Run) imbalanceFault(l *Ledger) error {
	for column, targets := range r.targets() {
		worst := 0
		for part, load := range l.Loads[column] {
			if float64(load)*float64(targets[worst]) > float64(l.Loads[column][worst])*float64(targets[part]) {
				worst = part
			}
		}
		if load, limit := l.Loads[column][worst], r.Limits[column][worst]; load > limit {
			quantity := r.quantity(column)
			return fault.New("no way was found to pack the vertices: part %d keeps %s of %d and may hold %d; ask for %s",
				worst, quantity.Noun, load, limit, quantity.Remedy(load, targets[worst]))
		}
	}
	return fault.New("part %d is too small for any vertex that another can spare; ask for fewer parts, or a larger --imbalance", slices.Index(l.Vertices, 0))
}
