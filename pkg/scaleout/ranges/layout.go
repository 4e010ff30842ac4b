// Package ranges cuts a level of a graph into ranges of vertex ids that each fit a
// task, and lets the task that owns a range exchange values with its neighbours.
//
// A vertex of the input has its ident key as id, and a cluster the id of some vertex
// below it. So nothing is ever numbered across ranges.
//
// It serves Sunder's own binaries and is not a stable API.
package ranges

import (
	"iter"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
)

// A Layout says which range owns each id.
type Layout struct {
	// Starts holds the first id of each range but range 0, rising.
	Starts []int64 `json:",omitempty"`
	// Hubs lists, rising, the vertices with too many arcs for one range. An edge between
	// a hub and a plain vertex is stored at the plain one alone.
	Hubs []int64 `json:",omitempty"`
	// HubDegrees is known once the level is built.
	HubDegrees []int64 `json:",omitempty"`
}

// Ranges is the number of ranges.
func (l *Layout) Ranges() int { return len(l.Starts) + 1 }

// Owner is the range of an id.
func (l *Layout) Owner(id int64) int {
	// This search takes no branch that depends on the data.
	owner, count := 0, len(l.Starts)+1
	for count > 1 {
		half := count / 2
		owner += half & int((l.Starts[owner+half-1]-1-id)>>63)
		count -= half
	}
	return owner
}

// IsHub reports whether id is among the Hubs.
func (l *Layout) IsHub(id int64) bool {
	if len(l.Hubs) == 0 {
		return false
	}
	_, found := slices.BinarySearch(l.Hubs, id)
	return found
}

// Stores reports whether the arc between two ids is stored at its source.
func (l *Layout) Stores(from, to int64) bool { return !l.IsHub(from) || l.IsHub(to) }

// A Sampler reports the vertices and arcs whose hash is below a threshold. The union of
// all tasks' samples does not depend on how the data was split, nor on repeats in it.
type Sampler struct {
	threshold uint64
	seen      map[[2]int64]bool
	report    *block.Table
}

// NewSampler takes that share of what it is shown.
func NewSampler(rate float64, report *block.Table) *Sampler {
	return &Sampler{uint64(min(rate, 1) * (1 << 53)), map[[2]int64]bool{}, report}
}

// Add shows the sampler an arc, or a vertex as an arc to itself.
func (s *Sampler) Add(from, to int64) {
	if random.Hash(uint64(from), to)>>11 < s.threshold && !s.seen[[2]int64{from, to}] {
		s.seen[[2]int64{from, to}] = true
		s.report.Row(0).Key(from).Signed(to - from)
	}
}

// ReadSample takes one row of a Sampler's report.
func ReadSample(row *block.Reader) (from, to int64) {
	from = row.Key()
	return from, from + row.Signed()
}

const (
	// fill is the share of a task that a range's own vertices and arcs take. The rest is for
	// its ghosts, and for the error of sampling.
	fill = 0.6
	// mostArcs keeps a task's work to some seconds, whatever its budget.
	mostArcs = 4 << 20
	// samplesPerRange gives a range's size a standard error of 1/16.
	samplesPerRange = 256
	// leastHub is a degree that fits any process.
	leastHub = 4096
)

// A Sizing says how large a level's ranges may be.
type Sizing struct {
	Budget   budget.Bytes
	Weighted bool
	// Columns is the number of weights that each vertex has.
	Columns int
	// Fewest is the least number of ranges.
	Fewest int
	// NoHubs keeps every arc at its source.
	NoHubs bool
}

func (s Sizing) capacity() float64 {
	return max(min(fill*float64(s.Budget.Arcs(0, s.Weighted)), mostArcs), 1)
}

// cost is the share of a range that so many vertices and arcs take.
func (s Sizing) cost(vertices, arcs float64) float64 {
	perVertex := s.Budget.Share(budget.Vertices(1<<10, s.Columns), 0, s.Weighted) / (1 << 10) / fill
	return vertices*perVertex + arcs/s.capacity()
}

// Rate is the share of a level with about that many arcs that Cut needs as its sample.
func (s Sizing) Rate(arcs int64) float64 {
	return min(samplesPerRange/min(s.capacity(), float64(arcs+1)/float64(max(s.Fewest, 4))), 1)
}

// Ranges is the number of ranges for a level of that size.
func (s Sizing) Ranges(vertices, arcs float64) int {
	return max(int(math.Ceil(s.cost(vertices, arcs))), s.Fewest, 1)
}

// Cut lays out ranges of even cost. sample yields pairs as ReadSample gives them, sorted.
// It also estimates the level's vertices and arcs.
func (s Sizing) Cut(sample iter.Seq[[]int64], rate float64) (l Layout, vertices, arcs int64) {
	hub := max(s.capacity()/2, leastHub)
	each := func(visit func(id int64, vertices, arcs float64)) {
		last, vertices, arcs := [2]int64{-1}, 0.0, 0.0
		for pair := range sample {
			if pair[0] != last[0] && last[0] >= 0 {
				visit(last[0], vertices, arcs)
				vertices, arcs = 0, 0
			}
			if [2]int64(pair) == last {
				continue
			}
			if last = [2]int64(pair); pair[0] == pair[1] {
				vertices += 1 / rate
			} else {
				arcs += 1 / rate
			}
		}
		if last[0] >= 0 {
			visit(last[0], vertices, arcs)
		}
	}
	var allVertices, plainArcs float64
	each(func(id int64, vertices, own float64) {
		if allVertices, arcs = allVertices+vertices, arcs+int64(own); own > hub && !s.NoHubs {
			l.Hubs = append(l.Hubs, id)
		} else {
			plainArcs += own
		}
	})
	count := s.Ranges(allVertices, plainArcs)
	share, sum := s.cost(allVertices, plainArcs)/float64(count), 0.0
	each(func(id int64, vertices, arcs float64) {
		if sum > 0 && sum >= float64(l.Ranges())*share && l.Ranges() < count {
			l.Starts = append(l.Starts, id)
		}
		if l.IsHub(id) {
			arcs = 0
		}
		sum += s.cost(vertices, arcs)
	})
	return l, int64(allVertices), arcs
}
