package plans

import (
	"cmp"
	"math"

	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// Effort is what a plan typically takes, beside reading and writing, for a graph that the
// driver cannot hold.
type Effort struct {
	// Jobs does not depend on the graph. JobsPerLevel is 0 without coarsening.
	Jobs, JobsPerLevel int
	// Passes is the work of all those jobs, in passes over the edges.
	Passes int
}

// An Estimate is a rough forecast of a run.
type Estimate struct {
	Levels, Jobs, Reducers   int
	ShuffledBytes, WorkBytes int64
	// TaskSeconds is the work that tasks share, and DriverSeconds the work that they do not.
	TaskSeconds, DriverSeconds float64
}

// Typical of graphs with some millions of vertices whose ids have no locality; docs/scale.md has the measurements.
const (
	degree          = 12
	shrinkPerLevel  = 4
	framingJobs     = 3 // two to read, and one to write
	framingPasses   = 3
	secondsPerPass  = 1.3e-6 // for each edge
	shuffledPerPass = 20     // bytes an edge
	storedPerEdge   = 60     // bytes, with the largest shuffle
	secondsOnDriver = 3e-6   // for each edge of the top graph
)

// Estimate forecasts the run of a request on about that many edges.
func (e Entry) Estimate(request steps.Request, edges int64) Estimate {
	vertices := 2*edges/degree + 1
	sizing := ranges.Sizing{Budget: request.TaskMemory, Fewest: request.Reducers}
	estimate := Estimate{Jobs: framingJobs, Reducers: cmp.Or(request.Reducers, min(sizing.Ranges(float64(vertices), float64(2*edges)), steps.MostReducers))}
	passes, share := framingPasses, request.DriverMemory.Share(vertices, 2*edges, false)
	if share > 1 && e.Effort.JobsPerLevel > 0 {
		estimate.Levels = min(int(math.Ceil(math.Log(share)/math.Log(shrinkPerLevel))), steps.MostLevels)
	}
	if share > 1 || e.Command == "shard" {
		estimate.Jobs, passes = estimate.Jobs+e.Effort.Jobs+e.Effort.JobsPerLevel*estimate.Levels, passes+e.Effort.Passes
	}
	if estimate.Levels > 0 || share <= 1 {
		estimate.DriverSeconds = secondsOnDriver * float64(edges) / max(share, 1)
	}
	estimate.ShuffledBytes, estimate.WorkBytes = shuffledPerPass*int64(passes)*edges, storedPerEdge*edges
	estimate.TaskSeconds = secondsPerPass * float64(passes) * float64(edges)
	return estimate
}

// Seconds is the time of the run on that many task slots, if each job takes start to begin.
func (e Estimate) Seconds(slots int, start float64) float64 {
	return float64(e.Jobs)*start + e.DriverSeconds + e.TaskSeconds/float64(min(slots, e.Reducers))
}
