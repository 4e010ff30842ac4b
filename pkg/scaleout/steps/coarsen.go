package steps

import (
	"slices"
	"sort"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/msp"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
)

// MostLevels bounds the levels above the input. The last is made to fit.
const MostLevels = 12

// A Clustering is a job that is run in rounds to cluster one level.
type Clustering struct {
	Job        Job
	MostRounds int
	// Settle completes the settings of a round, whose Last is set if it must be.
	Settle func(*Run, *protocol.Labelling)
	// Linkage says how DisHAP joins parallel edges. Without it their weights add up.
	Linkage func(*Run) string
}

// LabelJob is the job of a Clustering. Its reducer may keep further tables from its first round.
func LabelJob(reducer string, kept ...string) Job {
	labels := []string{protocol.Labels, protocol.GhostLabels, protocol.GhostSizes}
	return Job{Name: "label", Reducer: reducer, Reads: OnRanges(slices.Concat(labels, kept, []string{protocol.Fixed})...), Writes: slices.Concat(labels, kept)}
}

// Coarsen adds levels until the driver can take the last.
func Coarsen(c Clustering) plan.Loop {
	body := append([]plan.Step{While("cluster", c.MostRounds, c.nextRound, c.Job.Step())}, Contract(c.Linkage)...)
	return While("coarsen", MostLevels, func(r *Run) (bool, error) {
		if r.Round == 0 {
			return r.Depth() == 0 || !r.Fits(), r.checkDriverHoldsTop()
		}
		return r.Round < MostLevels && !r.coarseEnough(), nil
	}, body...)
}

func (c Clustering) nextRound(r *Run) (bool, error) {
	level, j := r.Level(), c.Job
	var last protocol.Labelling
	r.Recall("labelling", &last)
	if r.Round > 0 {
		if r.findLargeClusters(); last.Last {
			r.Forget(j.Writes[2:]...)
			return false, nil
		}
		j.Writes = j.Writes[:3]
	} else {
		level.Splitting = protocol.Splitting{Caps: r.clusterCaps()}
	}
	if last = (protocol.Labelling{Round: r.Round, Last: r.Round == c.MostRounds-1}); r.mustPackInOrder() {
		last.InOrder, last.Last = true, true
		packed, _ := r.Figures["levels_packed_in_order"].(float64)
		progress.Figure(r.Ctx, "levels_packed_in_order", packed+1)
		progress.Note(r.Ctx, "level %d would not shrink by its edges, so its vertices are clustered in the order of their ids, which may raise the cut; a larger --driver-memory avoids that", r.Depth())
	} else {
		c.Settle(r, &last)
	}
	r.Order(j, last, "clustering level %d of %d vertices, round %d", r.Depth(), level.Vertices, r.Round+1)
	return true, nil
}

// findLargeClusters adds up the tasks' samples of the clusters' sizes.
func (r *Run) findLargeClusters() {
	sorted := r.Sorter(2, 1)
	for row := range r.Last.Rows(protocol.ClusterSizes) {
		sorted.Add(row.Int(), row.Int())
	}
	s := protocol.Splitting{Caps: r.Level().Splitting.Caps, Seed: r.RoundSeed()}
	label, size := int64(-1), int64(0)
	finish := func() {
		if 2*size > s.Caps[0] && size > 1 {
			s.Large, s.Sizes = append(s.Large, label), append(s.Sizes, size)
		}
	}
	for row := range sorted.Sorted() {
		if row[0] != label {
			finish()
			label, size = row[0], 0
		}
		size += row[1]
	}
	finish()
	r.Level().Splitting = s
}

var (
	contractJob = Job{
		Name: "contract", Reducer: "range-contract",
		Reads: OnRanges(protocol.Fixed, protocol.Labels, protocol.GhostLabels), Writes: []string{protocol.Arcs},
	}
	buildLevelJob = Job{
		Name: "build-level", Mapper: "range-arcs", Reducer: "range-build",
		Reads: []string{protocol.Arcs, protocol.Members}, Writes: []string{protocol.Graph, protocol.Weights, protocol.Fixed, protocol.Members},
	}
)

// Contract adds the level whose vertices are the current one's clusters, in two jobs. linkage may be nil.
func Contract(linkage func(*Run) string) []plan.Step {
	settings := func(r *Run) (s protocol.Contracting) {
		// Contraction mostly leaves a quarter of the arcs, or more.
		if s.Rate = r.sizing(true, r.shareOfInput()/4).Rate(r.Level().Edges / 2); linkage != nil {
			s.Linkage = linkage(r)
		}
		return s
	}
	return slices.Concat(
		contractJob.After(func(r *Run) error {
			r.Order(contractJob, settings(r), "contracting level %d", r.Depth())
			return nil
		}),
		buildLevelJob.After(func(r *Run) error {
			s, contracted, share := settings(r), r.Level().Tables[protocol.Arcs], r.shareOfInput()
			r.Forget(protocol.Arcs, protocol.Thinned)
			r.Levels = append(r.Levels, Level{Weighted: true, Tables: map[string]Ref{protocol.Arcs: contracted, protocol.Members: contracted}})
			vertices := r.layOut(r.Last, r.sizing(true, share/4), s.Rate)
			// Ranges differ, so each offers twice its share of the edges that the driver can hold.
			j, thin := buildLevelJob, 0
			if vertices <= 2*r.topVertices() {
				j.Writes, thin = append(j.Writes, protocol.Thinned), int(2*r.topEdges(0, true))/r.Level().Ranges()+1
			}
			r.Order(j, protocol.Building{WithWeights: true, Linkage: s.Linkage, Thin: thin}, "building level %d", r.Depth())
			return r.checkConflicts()
		}),
		[]plan.Step{Step("record-level", func(r *Run) error {
			r.Forget(protocol.Arcs)
			r.recordLevel()
			return r.checkConflicts()
		})},
	)
}

func (r *Run) shareOfInput() float64 {
	return float64(r.Level().Edges+1) / float64(r.Levels[0].Edges+1)
}

func (r *Run) checkConflicts() error {
	if conflicts := r.Last.Lists(protocol.Conflict); conflicts != nil {
		first := conflicts[0]
		return fault.New("%s has vertices that are fixed to part %d and to part %d; fix them to one part, or split the group", r.Describe(first[0]), first[1], first[2])
	}
	return nil
}

// coarseEnough reports whether the driver should take the current level, which is not the
// input. It may have to drop light edges: coarse levels of a social graph stay dense, and a
// further level costs jobs.
func (r *Run) coarseEnough() bool {
	const mostThinned = 32 // in shares of the driver's budget
	level, below := r.Level(), r.Levels[r.Depth()-1]
	switch {
	case r.Fits():
		return true
	case level.Vertices > r.topVertices():
		return false
	case r.NearlyFits() || level.Vertices > below.Vertices/5*4:
		return true
	default:
		return r.Share(r.DriverMemory, level) <= mostThinned && level.Edges > below.Edges/2
	}
}

// mustPackInOrder reports that clustering by edges will not bring the level to the driver.
func (r *Run) mustPackInOrder() bool {
	if r.Depth() <= r.Base || r.Level().Vertices <= r.topVertices() {
		return false
	}
	return r.Depth() >= MostLevels-2 || r.Level().Vertices > r.Levels[r.Depth()-1].Vertices/20*19
}

// clusterCaps is the most that a cluster may weigh, in each column of Limits.
// It is MSP's cap, unless the driver could not hold that many clusters.
func (r *Run) clusterCaps() []int64 {
	caps := make([]int64, len(r.Limits))
	for column, limits := range r.Limits {
		// Packed in order, two clusters in a row exceed a cap: this leaves half the room.
		toFit := r.Totals[column]/(r.topVertices()/int64(4*len(caps))) + 1
		caps[column] = max(msp.ClusterCap(slices.Min(limits), slices.Min(balance.Limits(r.Totals[column], r.Options.K, 0, r.Options.Sizes))), toFit)
	}
	return caps
}

// topVertices is the most vertices that the last level may have: as many as
// leave room for a few edges each.
func (r *Run) topVertices() int64 {
	const edgesEach = 4
	roomy := sort.Search(graph.MaxVertices, func(n int) bool { return r.topEdges(int64(n), true) < edgesEach*int64(n) })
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
