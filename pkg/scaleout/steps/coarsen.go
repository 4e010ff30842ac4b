package steps

import (
	"slices"
	"sort"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
)

// MostLevels bounds the levels above the input. The last is made to fit.
const MostLevels = 10

// A Clustering is a job that is run in rounds to cluster one level. It is
// offered the side files "clusters" (by vertex), "cluster-weights" and "weights",
// and the settings "cap" and "round". Its output is record.Choice lines.
type Clustering struct {
	Job        plan.Job
	MostRounds int
	// Enough says, after r.Round rounds, whether to stop. changed counts the
	// vertices that joined a cluster in the last one.
	Enough func(r *Run, changed int64) bool
}

// ContractionJob contracts a level in one job. It takes the orders of OrderContraction.
var ContractionJob = plan.Job{
	Name:     "contract",
	Stages:   job.Stages{Mapper: "graph-contract", Reducer: "graph-adjacency"},
	Settings: []string{"merge"},
	Files:    []string{"clusters", "ranges"},
	Counters: []string{"edges", "arcs"},
}

// Coarsen adds levels until the driver can take the last. contraction ends in a
// job like ContractionJob, of that name. added, if not nil, sees each new level.
func Coarsen(clustering Clustering, added func(*Run), contraction ...plan.Step) plan.Loop {
	body := []plan.Step{
		While("cluster", clustering.MostRounds, clustering.nextRound, clustering.Job),
		Step("order-contraction", func(r *Run) error { r.OrderContraction(); return nil }),
	}
	return While("coarsen", MostLevels, func(r *Run) (bool, error) {
		if r.Round == 0 {
			return true, r.checkDriverHoldsTop()
		}
		if r.AddLevel(); added != nil {
			added(r)
		}
		return !r.CoarseEnough(), nil
	}, append(body, contraction...)...)
}

func (c Clustering) nextRound(r *Run) (bool, error) {
	level, caps := r.Level(), r.ClusterCaps()
	if r.Round == 0 {
		level.Clusters, level.ClusterWeights = r.Identity(), level.Weights
		if r.mustForce() {
			r.packInOrder(caps)
			return false, nil
		}
	} else if changed := r.Regroup(r.Outputs[c.Job.Name], caps); r.Round == c.MostRounds || c.Enough(r, changed) {
		return false, nil
	}
	r.Order(level.Graph, "clustering level %d of %d vertices, round %d", r.Depth(), level.Vertices, r.Round+1)
	r.Ship("clusters", level.Clusters)
	r.Ship("cluster-weights", level.ClusterWeights)
	r.Ship("weights", level.Weights)
	r.Set("cap", caps[0])
	r.Set("round", int64(r.Round))
	return true, nil
}

// IsOnePiece reports whether one task reads the whole current level at once.
func (r *Run) IsOnePiece() bool {
	level := r.Level()
	files, err := storage.DataFiles(r.Ctx, level.Graph)
	r.Fail(err)
	return len(files) == 1 && r.TaskMemory.Share(level.Vertices, level.Arcs, level.Weighted) <= 1
}

// OrderContraction orders the jobs that contract the current level by its Clusters.
func (r *Run) OrderContraction() {
	level := r.Level()
	r.Order(level.Graph, "contracting level %d", r.Depth())
	r.Ship("clusters", level.Clusters)
	// Contraction typically halves the arcs, or better.
	r.shipRanges(level.ClusterWeights, r.ReducersFor(r.Scan(level.ClusterWeights).Rows(), level.Arcs/2, true))
}

// AddLevel records the output of the job "contract" as the next level.
func (r *Run) AddLevel() {
	weights := r.Level().ClusterWeights
	r.Level().ClusterWeights = ""
	r.Levels = append(r.Levels, Level{
		Vertices: r.Scan(weights).Rows(), Edges: r.Counters["edges"], Arcs: r.Counters["arcs"], Weighted: true,
		Graph: r.Outputs[ContractionJob.Name], Weights: weights,
	})
}

// Project drops the current level, and hands its Parts down to the level below.
func (r *Run) Project() {
	r.Levels = r.Levels[:r.Depth()]
	r.Parts = r.Gather(r.Parts, r.Level().Clusters, int64(r.Options.K))
	r.Level().Clusters = ""
}

// CoarseEnough reports whether the driver should take the current level, which
// is not the input. It may have to drop light edges: coarse levels of a social
// graph stay dense, and a further level costs jobs.
func (r *Run) CoarseEnough() bool {
	const mostStreamed = 32 // in shares of the driver's budget
	level, below := r.Level(), r.Levels[r.Depth()-1]
	switch share := r.driverShare(); {
	case share <= 1:
		return true
	case level.Vertices > r.topVertices():
		return false
	case r.NearlyFits() || r.Depth() == MostLevels || level.Vertices > below.Vertices/5*4:
		return true
	default:
		return share <= mostStreamed && level.Arcs > below.Arcs/2
	}
}

// mustForce reports that clustering by edges will not bring the level to the driver.
func (r *Run) mustForce() bool {
	if r.Depth() == 0 || r.Level().Vertices <= r.topVertices() {
		return false
	}
	return r.Depth() == MostLevels-1 || r.Level().Vertices > r.Levels[r.Depth()-1].Vertices/20*19
}

// ClusterCaps is the most that a cluster may weigh, in each column of Limits.
// It is MSP's cap, unless the driver could not hold that many clusters.
func (r *Run) ClusterCaps() []int64 {
	caps := make([]int64, len(r.Limits))
	for column, targets := range r.targets() {
		// Packed in order, two clusters in a row exceed a cap: this leaves half the room.
		toFit := r.Totals[column]/(r.topVertices()/int64(4*len(caps))) + 1
		caps[column] = max(msp.ClusterCap(slices.Min(r.Limits[column]), slices.Min(targets)), toFit)
	}
	return caps
}

// topVertices is the most vertices that the last level may have: as many as
// leave room for a few edges each.
func (r *Run) topVertices() int64 {
	const degree = 8
	roomy := sort.Search(graph.MaxVertices, func(n int) bool { return r.DriverMemory.Arcs(int64(n), true) < degree*int64(n) })
	return max(int64(roomy)-1, r.fewestTopVertices())
}

// fewestTopVertices keeps every cap within half a part.
func (r *Run) fewestTopVertices() int64 { return 8 * int64(r.Options.K) * int64(len(r.Limits)) }

func (r *Run) checkDriverHoldsTop() error {
	needed := min(r.fewestTopVertices(), r.Level().Vertices)
	if r.DriverMemory.Arcs(needed, true) >= 0 {
		return nil
	}
	enough := budget.Bytes(bytesize.KiB)
	for enough.Arcs(needed, true) < 0 {
		enough *= 2
	}
	return fault.New("a driver with %s cannot hold the %d clusters that %d parts need; pass --driver-memory %s or more",
		bytesize.Format(int64(r.DriverMemory)), needed, r.Options.K, bytesize.Format(int64(enough)))
}
