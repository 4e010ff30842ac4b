package steps

import (
	"time"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/record"
)

// Measure counts level 0's Parts, which lie below Options.K, into State.Quality.
// It goes back to State.Fallback if that cuts no more.
func Measure() []plan.Step {
	return []plan.Step{
		Step("order-measure", func(r *Run) error {
			r.Order(r.Level().Graph, "measuring")
			r.Ship("parts", r.Parts)
			return nil
		}),
		plan.Job{Name: "measure", Stages: job.Stages{Mapper: "graph-measure", WholeFiles: true}, Settings: []string{"k"}, Files: []string{"parts"}},
		Step("record-quality", func(r *Run) error {
			counts := tally.New(r.Options.K, 0)
			for in := range r.Lines(r.Outputs["measure"]) {
				record.AddTally(in, counts)
			}
			counts.Weights = r.Weigh().Loads[:r.DegreeColumn()]
			r.Quality = new(measure.Quality(counts.Figures(r.Decimals, r.Options.Sizes)))
			if r.Fallback != nil && r.Fallback.Quality.Cut <= r.Quality.Cut {
				r.Parts, r.Quality = r.Fallback.Parts, &r.Fallback.Quality
				r.Weigh() // for Moved
			}
			return nil
		}),
	}
}

// WriteParts delivers level 0's Parts under the user's ids, in a column of that name.
func (r *Run) WriteParts(column string) error {
	progress.Phase(r.Ctx, "writing")
	r.PartitionedAt = time.Now()
	parts := r.Scan(r.Parts)
	return table.Write(r.Ctx, r.Output, []table.Column{{Name: "vertex"}, {Name: column, Kind: table.Integer}}, func(w *table.Writer) error {
		for v, id := range r.IDs() {
			w.Text(id)
			w.Int(parts.At(v, 0))
			if err := w.EndRow(); err != nil {
				return err
			}
		}
		return r.Err()
	})
}
