package steps

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/partition"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
)

// Partitioning is the plan of a vertex partitioner. It reads the input, and if
// that fits the driver, finishes there as the memory engine would. If not, own
// runs with State.Limits set, and must leave level 0's State.Parts.
func Partitioning(name string, own ...plan.Step) plan.Plan {
	beyond := slices.Concat([]plan.Step{
		ExactDegrees(func(r *Run) bool { return r.Options.EdgeImbalance != nil }),
		Step("set-limits", (*Run).setLimits),
	}, own, Measure())
	return plan.Plan{Name: name, Steps: append(Read(),
		While("beyond-driver", 1, (*Run).finishIfSmall, beyond...),
		Step("write-parts", func(r *Run) error { return r.WriteParts("part") }),
	)}
}

// Fits reports whether the driver can hold the current level.
func (r *Run) Fits() bool { return r.driverShare() <= 1 }

// NearlyFits reports whether the driver can hold about half of it, or more.
func (r *Run) NearlyFits() bool { return r.driverShare() <= 2 }

func (r *Run) driverShare() float64 {
	level := r.Level()
	return r.DriverMemory.Share(level.Vertices, level.Arcs, level.Weighted)
}

func (r *Run) finishIfSmall() (tooLarge bool, err error) {
	if r.Round > 0 {
		return false, nil
	}
	if err := balance.CheckK(r.Options.K, r.Level().Vertices); err != nil {
		return false, err
	}
	if err := r.attachPrevious(); err != nil || !r.Fits() {
		return true, err
	}
	g, options := r.LoadLevel(r.DegreeColumn()), r.Options
	options.Name = func(v int32) string { return r.ID(int64(v)) }
	if r.Previous != "" {
		for _, part := range r.Scan(r.Previous).Column(0) {
			options.From = append(options.From, int32(part))
		}
	}
	if err := r.Err(); err != nil {
		return false, err
	}
	parts, err := partition.Graph(r.Ctx, g, options)
	if err != nil {
		return false, err
	}
	r.StoreParts(parts)
	r.Weigh()
	r.Quality = new(measure.Quality(tally.Of(g, parts, options.K, options.Threads).Figures(g.Decimals, options.Sizes)))
	return false, nil
}

func (r *Run) attachPrevious() error {
	if r.From == "" {
		return nil
	}
	attached, err := r.Attach(r.From)
	if err != nil {
		return err
	}
	if attached.Largest > math.MaxInt32 {
		return fault.At(r.From, 0, "it names the part %d; number the parts from 0", attached.Largest)
	}
	if attached.Unknown > 0 {
		progress.Note(r.Ctx, "%s has %d vertices that are not in the graph", r.From, attached.Unknown)
	}
	r.Previous, r.Returning = attached.Array, r.Level().Vertices-attached.Missing
	r.MaxMoves = balance.MoveBudget(r.Options.MaxMoves, r.Returning)
	return nil
}

// setLimits works out the bounds, and refuses a vertex that no part can hold.
func (r *Run) setLimits() error {
	r.Limits = r.limitsAt(r.Options.Imbalance, r.Options.EdgeImbalance)
	if r.Options.Algorithm == "hash" {
		return nil
	}
	weights := r.Scan(r.Level().Weights)
	for column, limits := range r.Limits {
		largest := slices.Max(limits)
		for v := range weights.Rows() {
			if weight := weights.At(v, column); weight > largest {
				return r.quantity(column).TooHeavy("vertex "+fault.Quote(r.ID(v)), weight, largest, slices.Max(r.targets()[column]))
			}
		}
	}
	return nil
}

func (r *Run) limitsAt(imbalance float64, edgeImbalance *float64) (limits balance.Loads) {
	for _, total := range r.Totals[:r.DegreeColumn()] {
		limits = append(limits, balance.Limits(total, r.Options.K, imbalance, r.Options.Sizes))
	}
	if edgeImbalance != nil {
		limits = append(limits, balance.Limits(r.Totals[r.DegreeColumn()], r.Options.K, *edgeImbalance, r.Options.Sizes))
	}
	return limits
}

// targets is what the limits would be with no imbalance.
func (r *Run) targets() balance.Loads {
	return r.limitsAt(0, new(0.0))[:len(r.Limits)]
}

func (r *Run) quantity(column int) balance.Quantity {
	return balance.QuantityOf(column, len(r.Limits), r.Options.EdgeImbalance != nil)
}
