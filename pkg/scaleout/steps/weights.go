package steps

import (
	"cmp"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
)

// weighVertices gives level 0 its Weights: those of --vertex-weights, or else
// of the graph's own file, or else 1; and then the degree.
func (r *Run) weighVertices(degree func(v int64) int64) error {
	columns, largest := 1, r.Level().Arcs
	weight := func(int64, int) int64 { return 1 }
	if path := cmp.Or(r.Input.VertexWeights, r.Held[heldWeights]); path != "" {
		attached, err := r.Attach(path)
		if err = cmp.Or(err, r.RefuseUnknown(attached)); err != nil {
			return err
		}
		if attached.Missing > 0 {
			progress.Note(r.Ctx, "%s leaves out %d of the vertices, which weigh 1", path, attached.Missing)
		}
		given := r.Scan(attached.Array)
		columns, largest = given.Columns(), max(largest, attached.Largest)
		weight = func(v int64, column int) int64 {
			if value := given.At(v, column); value != record.None {
				return value
			}
			return 1
		}
	}
	delete(r.Held, heldWeights)
	r.writeWeights(columns, max(largest, 1), weight, degree)
	return nil
}

func (r *Run) writeWeights(columns int, largest int64, weight func(v int64, column int) int64, degree func(v int64) int64) {
	r.Totals = make([]int64, columns+1)
	row := make([]int64, columns+1)
	r.Level().Weights = r.WriteArray("weights", len(row), largest, func(out *array.Writer) {
		for v := range r.Level().Vertices {
			for column := range columns {
				row[column] = weight(v, column)
			}
			row[columns] = degree(v)
			out.Add(row...)
			for column, value := range row {
				if value > math.MaxInt64/4-r.Totals[column] {
					r.Fail(fault.New("the vertex weights add up to more than 2^61; scale them down"))
					return
				}
				r.Totals[column] += value
			}
		}
	})
}

// ExactDegrees puts the degrees without repeated edges in level 0's Weights, if
// wanted says so. It takes a job, unless the input had no repeats.
func ExactDegrees(wanted func(*Run) bool) plan.Loop {
	return While("exact-degrees", 1, func(r *Run) (bool, error) {
		if r.Round == 0 {
			r.Order(r.Level().Graph, "counting degrees")
			return wanted(r) && r.Totals[r.DegreeColumn()] != r.Level().Arcs, nil
		}
		path, _ := r.Update(r.Zeros(), r.Outputs["count-degrees"], r.Level().Vertices)
		old, degrees := r.Scan(r.Level().Weights), r.Scan(path)
		r.writeWeights(r.DegreeColumn(), slices.Max(r.Totals), old.At, func(v int64) int64 { return degrees.At(v, 0) })
		return false, nil
	}, plan.Job{Name: "count-degrees", Stages: job.Stages{Mapper: "graph-degrees", WholeFiles: true}})
}
