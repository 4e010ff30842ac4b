package plans

import (
	"cmp"
	"fmt"
	"math"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// mostAffinityLevels leaves one of steps.MostLevels to the similarities.
const mostAffinityLevels = steps.MostLevels - 1

func dishapPlan() Entry {
	return Entry{
		Command: "partition", Algorithm: "dishap", Honours: []string{"sizes", "linkage"},
		Effort: Effort{Jobs: 9, JobsPerLevel: 2, ShuffledPerEdge: 250},
		Plan: steps.Partitioning("dishap",
			steps.Step("order-similarity", orderSimilarity),
			similarityJob,
			steps.While("cluster", mostAffinityLevels, nextAffinityLevel,
				pickJob,
				steps.Step("merge-picks", func(r *steps.Run) error {
					level := recallLevel(r)
					mergePicks(r, level.Cap)
					r.OrderContraction()
					r.SetText("merge", []string{dishap.Single: "max", dishap.Complete: "min", dishap.Average: "sum"}[level.Linkage])
					return nil
				}),
				steps.ContractionJob,
			),
			steps.Step("split-sequence", splitSequence),
			steps.Rebalance(),
			steps.While("trade", dishap.MostRounds+1, nextTrade, tradeJob),
		),
	}
}

var similarityJob = plan.Job{
	Name:     "rate-edges",
	Stages:   job.Stages{Mapper: "dishap-sketch", Reducer: "dishap-rate", KeyFields: 2, WholeFiles: true},
	Settings: []string{"seed", "bucket", "edges", "weight"},
}

var pickJob = plan.Job{
	Name:     "pick",
	Stages:   job.Stages{Mapper: "dishap-pick", WholeFiles: true},
	Settings: []string{"seed", "cap", "linkage"},
	Files:    []string{"weights"},
}

func orderSimilarity(r *steps.Run) error {
	// Half of a reducer's budget holds the sketches of a bucket, in slices that grow.
	const bytesPerSketch = 4*dishap.SketchSize + 72
	level := r.Level()
	r.Order(level.Graph, "rating similarity")
	reducers := int64(r.SetReducers(r.ReducersFor(level.Vertices, level.Arcs, true)))
	r.Set("bucket", min(r.TaskMemory.Buffer(2)/bytesPerSketch, level.Vertices/reducers+1))
	r.Set("edges", level.Edges)
	r.Set("weight", totalEdgeWeight(r))
	return nil
}

func totalEdgeWeight(r *steps.Run) (total int64) {
	if !r.Level().Weighted {
		return r.Level().Edges
	}
	for arc := range r.Arcs() {
		if arc.From < arc.To {
			total += arc.Weight
		}
	}
	return total
}

func recallLevel(r *steps.Run) *dishap.Level {
	var level dishap.Level
	r.Recall("level", &level)
	return &level
}

// nextAffinityLevel records the last job's graph as a level, and orders its picks
// unless the driver can go on alone. The similarities are level 1.
func nextAffinityLevel(r *steps.Run) (bool, error) {
	level := recallLevel(r)
	if r.Round == 0 {
		rated := *r.Level()
		rated.Graph, rated.Weighted = r.Outputs[similarityJob.Name], true
		r.Levels = append(r.Levels, rated)
		linkage, err := dishap.LinkageNamed(r.Options.Linkage)
		r.Fail(err)
		*level = dishap.FirstLevel(linkage, rated.Vertices, r.Totals[0], r.Options.Seed)
	} else {
		r.Level().Graph = "" // nothing reads it again
		r.AddLevel()
		*level = level.Next(r.Totals[0])
	}
	if r.Round == mostAffinityLevels || r.Level().Edges == 0 || r.Round > 0 && r.CoarseEnough() {
		return false, nil
	}
	// A level costs two jobs, so the cap rises twice as often as in memory.
	*level = level.Next(r.Totals[0])
	r.Order(r.Level().Graph, "clustering level %d", r.Depth())
	r.Ship("weights", r.Level().Weights)
	r.Set("cap", level.Cap)
	r.SetText("linkage", cmp.Or(r.Options.Linkage, "single"))
	return true, nil
}

func offsetsKey(depth int) string { return fmt.Sprint("offsets-", depth) }

const heldSlices = "slices"

// splitSequence finishes the hierarchy, hands positions down to the input's
// vertices, and cuts their sequence into runs and slices.
func splitSequence(r *steps.Run) error {
	total, positions := r.Totals[0], orderTop(r)
	for r.Depth() > 1 {
		r.Levels = r.Levels[:r.Depth()]
		r.Scoped(func() {
			starts, offsets := r.Scan(r.Gather(positions, r.Level().Clusters, total)), r.Scan(r.Held[offsetsKey(r.Depth())])
			positions = r.Tabulate("positions", starts.Rows(), total, func(v int64) int64 { return starts.At(v, 0) + offsets.At(v, 0) })
		})
		delete(r.Held, offsetsKey(r.Depth()))
	}
	r.Levels = r.Levels[:1]

	runs, position, weights := dishap.NewRuns(total, r.Limits[0], slicesPerRun(r)), r.Scan(positions), r.Scan(r.Level().Weights)
	r.Parts = r.Tabulate("parts", position.Rows(), int64(r.Options.K), func(v int64) int64 {
		part, _ := runs.Place(position.At(v, 0), weights.At(v, 0))
		return int64(part)
	})
	r.Held[heldSlices] = r.Tabulate("slices", position.Rows(), runs.Slices, func(v int64) int64 {
		_, slice := runs.Place(position.At(v, 0), weights.At(v, 0))
		return slice
	})
	return nil
}

// orderTop returns the array of the positions of the last level's clusters. If even
// those are too many for the driver, as when few have edges, they keep their order.
func orderTop(r *steps.Run) string {
	top := r.Level()
	if r.DriverMemory.Arcs(top.Vertices, true) <= 0 {
		weights, next := r.Scan(top.Weights), int64(0)
		return r.Tabulate("positions", top.Vertices, r.Totals[0], func(v int64) (position int64) {
			position, next = next, next+weights.At(v, 0)
			return position
		})
	}
	positions, err := dishap.Sequence(r.Ctx, r.LoadLevel(1), *recallLevel(r), parallel.Threads(r.Options.Threads))
	r.Fail(err)
	return r.Tabulate("positions", int64(len(positions)), r.Totals[0], func(v int64) int64 { return positions[v] })
}

// slicesPerRun makes the average meeting fit a task.
func slicesPerRun(r *steps.Run) int64 {
	level := r.Level()
	tasks := math.Ceil(r.TaskMemory.Share(level.Vertices, level.Arcs, level.Weighted))
	return dishap.Slices(level.Vertices, int64(r.Options.K), level.Vertices/int64(tasks)+1)
}
