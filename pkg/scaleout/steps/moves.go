package steps

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
)

// A Ledger holds what the parts of the current level weigh.
type Ledger struct {
	// Loads has every column of the level's Weights, and Limits the balanced ones.
	Loads, Limits balance.Loads
	Vertices      []int64
	// Unplaced counts the vertices whose part is record.None.
	Unplaced int64
}

// Weigh adds up the parts, and on level 0 counts State.Moved too.
func (r *Run) Weigh() *Ledger {
	l := &Ledger{Loads: balance.NewLoads(len(r.Totals), r.Options.K), Limits: r.Limits, Vertices: make([]int64, r.Options.K)}
	parts, weights, row := r.Scan(r.Parts), r.Scan(r.Level().Weights), make([]int64, len(r.Totals))
	for v := range parts.Rows() {
		l.Unplaced++
		l.move(weights.Row(v, row), record.None, parts.At(v, 0))
	}
	if r.Previous != "" && r.Depth() == 0 {
		previous := r.Scan(r.Previous)
		r.Moved = 0
		for v := range parts.Rows() {
			if home := previous.At(v, 0); home != record.None && home != parts.At(v, 0) {
				r.Moved++
			}
		}
	}
	return l
}

// Fits reports whether part has room for a vertex of those weights.
func (l *Ledger) Fits(weights []int64, part int64) bool {
	for column, limits := range l.Limits {
		if weights[column] > 0 && l.Loads[column][part]+weights[column] > limits[part] {
			return false
		}
	}
	return true
}

// Balanced reports whether every vertex has a part, and no part is empty or too heavy.
func (l *Ledger) Balanced() bool {
	return l.Unplaced == 0 && !slices.Contains(l.Vertices, 0) && l.Loads[:len(l.Limits)].Overload(l.Limits) == 0
}

func (l *Ledger) move(weights []int64, from, to int64) {
	l.add(weights, from, -1)
	l.add(weights, to, +1)
}

func (l *Ledger) add(weights []int64, part, sign int64) {
	if part == record.None {
		l.Unplaced += sign
		return
	}
	l.Vertices[part] += sign
	for column, weight := range weights {
		l.Loads[column][part] += sign * weight
	}
}

// ShipParts gives the next jobs the side files "parts", "weights" and "room". The
// last has a row for each part: its limit less its load, in each balanced column.
func (r *Run) ShipParts(l *Ledger) {
	r.Ship("parts", r.Parts)
	r.Ship("weights", r.Level().Weights)
	r.Ship("room", r.WriteArray("room", len(l.Limits), math.MaxInt64, func(out *array.Writer) {
		room := make([]int64, len(l.Limits))
		for part := range l.Vertices {
			for column, limits := range l.Limits {
				room[column] = limits[part] - l.Loads[column][part]
			}
			out.Add(room...)
		}
	}))
}

// Admit applies those record.Move lines of a job's output that keep their target
// within its limits and their source from being empty, and counts them.
func (r *Run) Admit(output string, l *Ledger) (moved int64) {
	return r.ApplyMoves(output, l, func(move record.Move, weights []int64) int64 {
		if l.Fits(weights, move.To) && (move.From == record.None || l.Vertices[move.From] > 1) {
			return move.To
		}
		return move.From
	})
}

// ApplyMoves is Admit with the caller's rule, which returns the part to go to.
// It sees the moves by falling priority, with l up to date, and with the weights
// of the vertex. A vertex may have one move.
func (r *Run) ApplyMoves(output string, l *Ledger, decide func(move record.Move, weights []int64) int64) (moved int64) {
	const weightsAt = 5
	byVertex, byPriority, accepted := r.Sorter(4, 1), r.Sorter(weightsAt+len(r.Totals), 2), r.Sorter(2, 1)
	defer r.Close(byPriority)
	defer r.Close(accepted)
	for in := range r.Lines(output) {
		move := record.ReadMove(in)
		byVertex.Add(move.Vertex, move.From, move.To, move.Priority)
	}
	// Ties go by a hash, or low vertex numbers would take all the room.
	const ties = 1 << 11
	weights, row, seed := r.Scan(r.Level().Weights), make([]int64, weightsAt+len(r.Totals)), r.RoundSeed()
	for move := range byVertex.Sorted() {
		row[0], row[1] = -move[3], int64(random.Hash(seed, move[0])%ties)
		copy(row[2:], move[:3])
		weights.Row(move[0], row[weightsAt:])
		byPriority.Add(row...)
	}
	r.Close(byVertex)
	for row := range byPriority.Sorted() {
		move := record.Move{Vertex: row[2], From: row[3], To: row[4], Priority: -row[0]}
		if to := decide(move, row[weightsAt:]); to != move.From {
			l.move(row[weightsAt:], move.From, to)
			accepted.Add(move.Vertex, to)
		}
	}
	r.Parts, moved = r.Overlay(r.Parts, accepted, int64(r.Options.K))
	return moved
}
