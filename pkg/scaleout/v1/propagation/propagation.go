// Package propagation is the frame of the mappers that run a label propagation on
// one piece of the graph at a time, while the rest stands still.
//
// They read the side files "parts" and "weights", by vertex, and "standing". That
// has a row for each part: its cut, then its load and its limit in each column.
//
// It serves Sunder's own binaries and is not a stable API.
package propagation

import (
	"errors"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

// A View is a piece, and the parts as they stood when the job began. All of it is
// the visitor's to change.
type View struct {
	method.Shard
	// Cuts holds the cut of each part, as the driver knows it.
	Cuts []int64
	// Continued marks the later arcs of a hub that is too large for one piece. The
	// hub goes by its first arcs, so a move here is ignored.
	Continued bool

	numbers []int64
	weights *array.File
}

// Degrees looks up the degree of each vertex that has an entry in Parts.
func (v *View) Degrees() []int32 {
	return narrow(v.weights.Gather(nil, v.numbers, v.weights.Columns()-1))
}

// Each calls visit on the task's pieces, and writes "vertex<TAB>part" for each
// vertex whose part it changes.
func Each(t *stream.Task, visit func(*View) error) error {
	parts, weights, standing := side.Open(t, "parts"), side.Open(t, "weights"), side.Scan(t, "standing")
	if standing.Rows() == 0 || standing.Columns() < 3 {
		return errors.Join(standing.Err(), errors.New("the side file standing must describe the parts"))
	}
	var before []int64
	return piece.Each(t, func(p *piece.Piece) error {
		v := View{Cuts: standing.Column(0), Continued: p.Continued, weights: weights}
		v.Graph, v.numbers = p.Local()
		if !slices.Equal(v.numbers[:min(len(p.Vertices), len(v.numbers))], p.Vertices) {
			return errors.New("a vertex comes twice; the lines of one vertex must follow each other")
		}
		for column := range standing.Columns() / 2 {
			v.Loads, v.Limits = append(v.Loads, standing.Column(1+2*column)), append(v.Limits, standing.Column(2+2*column))
			v.Graph.VertexWeights = append(v.Graph.VertexWeights, weights.Gather(nil, p.Vertices, column))
		}
		if before = side.Parts(t, parts, before, v.numbers, v.K()); slices.Contains(before, record.None) {
			return errors.New("a vertex has no part")
		}
		v.Shard = assignment.NewShard(v.Graph, narrow(before), v.Loads, v.Limits, parts.Rows(), random.Hash(t.Seed(), p.Vertices[0]))
		if err := visit(&v); err != nil || p.Continued {
			return err
		}
		for i, vertex := range p.Vertices {
			if part := int64(v.Parts[i]); part != before[i] {
				t.Out.Int(vertex).Tab().Int(part).End()
			}
		}
		return nil
	})
}

func narrow(values []int64) []int32 {
	narrowed := make([]int32, len(values))
	for i, value := range values {
		narrowed[i] = int32(min(value, math.MaxInt32))
	}
	return narrowed
}
