package dishap

import (
	"sort"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// Slices is the number of slices a run at which meetings have at most size
// vertices on average.
func Slices(vertices, k, size int64) int64 { return 1 + vertices/max(k*(k-1)/2, 1)/size }

// Runs cuts the sequence into k runs, and each run into slices.
type Runs struct {
	starts []int64 // by part, and the total weight last
	// Slices is the number of slices of a run.
	Slices int64
}

// NewRuns cuts a sequence of that weight in proportion to limits.
func NewRuns(total int64, limits []int64, slices int64) Runs {
	starts := append(balance.Shares(total, limits), 0)
	parallel.PrefixSum(starts)
	return Runs{starts, slices}
}

// Place returns the run that holds the middle of a vertex, and its slice there.
func (r Runs) Place(position, weight int64) (part int32, slice int64) {
	middle := position + weight/2
	run := sort.Search(len(r.starts)-2, func(run int) bool { return middle < r.starts[run+1] })
	width := max((r.starts[run+1]-r.starts[run])/r.Slices, 1)
	return int32(run), min((middle-r.starts[run])/width, r.Slices-1)
}
