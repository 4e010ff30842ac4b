package sunder

import (
	"cmp"
	"context"
	"path"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
)

// An Estimate is a rough forecast of a run, from the size of its input alone.
type Estimate struct {
	// Plan lays out the jobs and driver steps for a person, one a line.
	Plan       string `json:"-"`
	InputBytes int64  `json:"-"`
	Edges      int64  `json:"edges"`
	// Levels counts the graphs that are contracted from the input.
	Levels int `json:"levels"`
	Jobs   int `json:"jobs"`
	// Reducers is the most that one job has.
	Reducers      int   `json:"reducers"`
	ShuffledBytes int64 `json:"shuffled_bytes"`
	WorkBytes     int64 `json:"work_bytes"`
	// Seconds is the time of the run if Slots tasks can run at once.
	Slots   int     `json:"slots"`
	Seconds float64 `json:"seconds"`
}

// DryRun checks a request for the pipes or hadoop engine as a run would, and runs nothing.
// slots is the number of tasks that can run at once. 0 means the threads on pipes, and
// on Hadoop as many as the run can use.
func DryRun[R PartitionRequest | PartitionEdgesRequest | ClusterRequest | ShardRequest](ctx context.Context, request R, slots int) (e Estimate, err error) {
	if slots < 0 {
		return e, fault.New("--slots is %d, and must be 1 or more", slots)
	}
	var c call
	defer c.removeSpools(&err)
	p, err := c.checkAndPlan(ctx, any(&request).(jobRequest))
	if err != nil {
		return e, err
	}
	files, err := source.Files(c.ctx, c.input.Paths)
	const bytesPerEdge, packedBytesPerEdge = 14, 4
	for _, file := range files {
		if e.InputBytes += file.Size; slices.Contains([]string{".gz", ".bz2", ".zst", ".zip", ".avro", ".parquet"}, path.Ext(file.Path)) {
			e.Edges += file.Size / packedBytesPerEdge
		} else {
			e.Edges += file.Size / bytesPerEdge
		}
	}
	forecast := p.Estimate(p.request, e.Edges)
	e.Plan, e.Levels, e.Jobs, e.Reducers = p.Plan.String(), forecast.Levels, forecast.Jobs, forecast.Reducers
	e.ShuffledBytes, e.WorkBytes = forecast.ShuffledBytes, forecast.WorkBytes
	const startOnPipes, startOnYARN = 0.05, 18 // seconds for each job
	if e.Slots, e.Seconds = cmp.Or(slots, c.threads), forecast.Seconds(cmp.Or(slots, c.threads), startOnPipes); c.engine.Name == Hadoop {
		e.Slots = cmp.Or(slots, e.Reducers)
		e.Seconds = forecast.Seconds(e.Slots, startOnYARN)
	}
	return e, err
}

func (c *call) checkAndPlan(ctx context.Context, request jobRequest) (planned, error) {
	if err := request.check(ctx, c); err != nil {
		return planned{}, err
	}
	if c.engine.Name == Memory {
		return planned{}, fault.New("the memory engine cannot honour --dry-run; add --engine pipes or --engine hadoop")
	}
	return request.plan(c)
}
