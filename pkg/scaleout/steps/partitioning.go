package steps

import (
	"cmp"
	"slices"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/measure/topology"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/partition"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
)

// Partitioning is the plan of a vertex partitioner. It reads the input, and if that fits the
// driver, partitions it there as the memory engine would. If not, own runs with State.Limits
// set, and must leave level 0 with parts. ghosts is as for Read.
func Partitioning(name string, ghosts []string, own ...plan.Step) plan.Plan {
	return plan.Plan{Name: name, Steps: slices.Concat(
		Read(ghosts...),
		Attach(func(r *Run) {
			r.SideFiles[protocol.GivenPrevious], r.SideFiles[protocol.GivenFixed], r.SideFiles[protocol.GivenGroups] = r.From, r.Fixed, r.Together
		}),
		[]plan.Step{While("beyond-driver", 1, (*Run).partitionIfSmall, own...)},
		WriteParts("part"),
	)}
}

func (r *Run) partitionIfSmall() (tooLarge bool, err error) {
	if r.Round > 0 {
		return false, nil
	}
	if err := cmp.Or(balance.CheckK(r.Options.K, r.Level().Vertices), r.CheckOutput()); err != nil {
		return false, err
	}
	if r.Options.Hierarchy != nil {
		r.Hierarchy = new(r.machines().Whole(r.Level().ArcWeight / 2))
	}
	if !r.Fits() {
		return true, r.setLimits()
	}
	top, options := r.LoadLevel(len(r.Totals)), r.Options
	if err := r.Err(); err != nil {
		return false, err
	}
	options.Name = func(v int32) string { return r.ID(top.IDs[v]) }
	options.Fixed, options.Together, options.From = top.Fixed, top.Groups, top.Previous
	g := *top.Graph
	g.VertexWeights = g.VertexWeights[:r.DegreeColumn()]
	parts, err := partition.Graph(r.Ctx, &g, options)
	if err == nil {
		r.AssignTop(top, parts)
	}
	return false, err
}

func (r *Run) machines() topology.Hierarchy {
	return topology.Hierarchy{Counts: r.Options.Hierarchy, Distances: r.Options.Distances}
}

// setLimits works out the bounds, and refuses what plainly cannot be met.
func (r *Run) setLimits() error {
	r.Limits = balance.LimitsOf(r.Totals, r.Options.K, r.Options.Imbalance, r.Options.EdgeImbalance, r.Options.Sizes)
	r.Floors = balance.FloorsOf(r.Totals[:r.DegreeColumn()], r.Options.K, r.Options.MinShare, r.Options.Sizes)
	if r.Together != "" && r.From != "" {
		return fault.New("--together and --from combine only for a graph that fits the driver; raise --driver-memory, or drop one of them")
	}
	if r.Options.Algorithm == "hash" {
		return nil
	}
	if err := r.CheckHeaviest(); err != nil || r.Fixed == "" {
		return err
	}
	var fixed assignment.Loads
	r.Recall(fixedLoadsKey, &fixed)
	var bare int64
	for _, vertices := range fixed.Vertices()[:r.Options.K] {
		bare += 1 - min(vertices, 1)
	}
	return r.wholeProblem().CheckFixed(balance.Loads(fixed[:len(r.Limits)]), bare, fixed.Vertices()[r.Options.K])
}

// CheckHeaviest refuses a vertex or group of the current level that no part can hold.
func (r *Run) CheckHeaviest() error {
	for column, limits := range r.Limits {
		if heaviest := r.Level().Heaviest[column]; heaviest[0] > slices.Max(limits) {
			return r.wholeProblem().CheckWeight(r.Describe(heaviest[1]), column, heaviest[0])
		}
	}
	return nil
}

// problem states the run's limits for a graph.
func (r *Run) problem(g *graph.Graph) method.Problem {
	return method.Problem{
		Graph: g, Limits: r.Limits, Floors: r.Floors, SoftFloors: r.SoftFloors, Hierarchy: r.Hierarchy,
		Seed: r.Options.Seed, Threads: parallel.Threads(r.Options.Threads),
		Sizes: r.Options.Sizes, EdgeLoad: r.Options.EdgeImbalance != nil,
	}
}

// wholeProblem has one vertex with all the weight, which is enough to word a refusal.
func (r *Run) wholeProblem() *method.Problem {
	g := &graph.Graph{Offsets: []int64{0, 0}}
	for _, total := range r.Totals[:len(r.Limits)] {
		g.VertexWeights = append(g.VertexWeights, []int64{total})
	}
	return new(r.problem(g))
}

var writePartsJob = Job{Name: "write-parts", Reducer: "parts-write", Reads: OnParts(protocol.Names)}

// WriteParts measures level 0's parts, and delivers them under the user's ids in a column of that name.
func WriteParts(column string) []plan.Step {
	return append(writePartsJob.After(func(r *Run) error {
		r.PartitionedAt = time.Now()
		r.Order(writePartsJob, protocol.Writing{Result: r.NewResult(r.Output), Column: column, Unmeasured: r.Quality != nil}, "writing")
		return nil
	}), Step("deliver-parts", func(r *Run) error {
		if r.Quality == nil {
			counts := r.Tally()
			r.Quality = new(measure.Quality(counts.Figures(r.Decimals, r.Options.Sizes)))
			progress.Figure(r.Ctx, "min_share", tally.MinShare(counts.Weights, r.Options.Sizes))
		}
		if r.Hierarchy != nil {
			progress.Figure(r.Ctx, "mapping_cost", r.machines().Cost(r.Last.Sum(protocol.LevelCuts), r.Decimals))
		}
		return r.Deliver(r.Output, table.PartColumns(column), nil)
	}))
}

// CheckOutput refuses, before the work, a result that would not say which vertex a row is for.
func (r *Run) CheckOutput() error {
	if r.Output.Format.HasIDs() {
		return nil
	}
	if first := r.Output.Format.FirstID(); r.Span != [2]int64{first, first + r.Level().Vertices - 1} {
		defer r.Output.Format.NoteOtherIDs(r.Ctx, r.Level().Vertices)
	}
	return table.CheckPartFileOrder(r.Output.Path, r.TextIDs)
}
