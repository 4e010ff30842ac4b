package plans

import (
	"cmp"
	"math"

	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// Effort is what a plan typically takes, after reading, for a graph that the
// driver cannot hold.
type Effort struct {
	// Jobs does not depend on the graph. JobsPerLevel is 0 without coarsening.
	Jobs, JobsPerLevel int
	// ShuffledPerEdge is in bytes, over all those jobs.
	ShuffledPerEdge int64
}

// An Estimate is a rough forecast of a run.
type Estimate struct {
	Edges         int64 `json:"edges"`
	Levels        int   `json:"levels"`
	Jobs          int   `json:"jobs"`
	Reducers      int   `json:"reducers"`
	ShuffledBytes int64 `json:"shuffled_bytes"`
	WorkBytes     int64 `json:"work_bytes"`
}

// Typical of graphs with some millions of vertices.
const (
	degree           = 12
	shrinkPerLevel   = 6
	readingJobs      = 2
	shuffledByReader = 36 // bytes an edge
	storedPerEdge    = 30 // bytes an edge, for all levels and arrays
)

// Estimate forecasts the run of a request on about that many edges.
func (e Entry) Estimate(request steps.Request, edges int64) Estimate {
	vertices := 2*edges/degree + 1
	estimate := Estimate{
		Edges: edges, Jobs: readingJobs, ShuffledBytes: shuffledByReader * edges,
		Reducers: cmp.Or(request.Reducers, request.ReducersFor(vertices, 2*edges, false)),
		// The largest shuffle lies on disk beside the stored graph.
		WorkBytes: (storedPerEdge + shuffledByReader) * edges,
	}
	share := request.DriverMemory.Share(vertices, 2*edges, false)
	if share <= 1 && e.Command != "shard" {
		return estimate
	}
	if e.Effort.JobsPerLevel > 0 && share > 1 {
		estimate.Levels = min(int(math.Ceil(math.Log(share)/math.Log(shrinkPerLevel))), steps.MostLevels)
	}
	estimate.Jobs += e.Effort.Jobs + e.Effort.JobsPerLevel*estimate.Levels
	estimate.ShuffledBytes += e.Effort.ShuffledPerEdge * edges
	return estimate
}
