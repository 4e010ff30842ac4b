package balance

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
)

// Tracker keep the loads of the parts as vertices move, and compare them with the
// limits. Where columns are added up, each counts in shares of its own total,
// stated in units of the first.
type Tracker struct {
	columns []column
	over    int // the number of loads above their limits
	under   int // the number of loads below their floors
	floored int // the number of columns that have floors, which come first
}

type column struct {
	weights               graph.Weights
	loads, limits, floors []int64
	unit                  float64
}

// NewTracker weighs the parts of a partition.
func NewTracker(g *graph.Graph, parts []int32, limits Loads) *Tracker {
	s, first := &Tracker{}, 0.0
	for c, loads := range LoadsOf(g, parts, limits.K()) {
		total := float64(max(graph.Weights(loads).Sum(len(loads)), 1))
		if c == 0 {
			first = total
		}
		s.columns = append(s.columns, column{g.WeightColumn(c), loads, limits[c], nil, first / total})
		for part, load := range loads {
			s.over += exceeds(load, limits[c][part])
		}
	}
	return s
}

func exceeds(load, limit int64) int { return int(uint64(limit-load) >> 63) }

// Clone returns scales that change apart from s.
func (s *Tracker) Clone() *Tracker {
	clone := &Tracker{slices.Clone(s.columns), s.over, s.under, s.floored}
	for c := range clone.columns {
		clone.columns[c].loads = slices.Clone(s.columns[c].loads)
	}
	return clone
}

// Tightened returns a view of the loads of s under limits that have lost that share
// of their slack. It serves to rate moves, and must make none.
func (s *Tracker) Tightened(share float64) *Tracker {
	view := &Tracker{columns: slices.Clone(s.columns)}
	for i := range view.columns {
		c := &view.columns[i]
		limits := Shares(graph.Weights(c.loads).Sum(len(c.loads)), c.limits)
		for part, even := range limits {
			limits[part] = c.limits[part] - int64(share*float64(max(c.limits[part]-even, 0)))
		}
		c.limits = limits
	}
	return view
}

// Loads returns what the parts weigh, as a view into s.
func (s *Tracker) Loads() Loads {
	loads := make(Loads, len(s.columns))
	for c := range loads {
		loads[c] = s.columns[c].loads
	}
	return loads
}

// Move takes the weight of v from one part to another.
func (s *Tracker) Move(v, from, to int32) {
	for i := range s.columns {
		c := &s.columns[i]
		weight := c.weights.At(int(v))
		s.over -= exceeds(c.loads[from], c.limits[from]) + exceeds(c.loads[to], c.limits[to])
		if i < s.floored {
			s.under += exceeds(c.floors[from], c.loads[from]-weight) + exceeds(c.floors[to], c.loads[to]+weight)
			s.under -= exceeds(c.floors[from], c.loads[from]) + exceeds(c.floors[to], c.loads[to])
		}
		c.loads[from] -= weight
		c.loads[to] += weight
		s.over += exceeds(c.loads[from], c.limits[from]) + exceeds(c.loads[to], c.limits[to])
	}
}

// Balanced reports whether every part is within its limits.
func (s *Tracker) Balanced() bool { return s.over == 0 }

// Overloaded reports whether part is above any of its limits.
func (s *Tracker) Overloaded(part int32) bool {
	for i := range s.columns {
		if c := &s.columns[i]; c.loads[part] > c.limits[part] {
			return true
		}
	}
	return false
}

// Fits reports whether v can join part without adding to any overload.
func (s *Tracker) Fits(v, part int32) bool {
	for i := range s.columns {
		if c := &s.columns[i]; c.weights.At(int(v)) > max(c.limits[part]-c.loads[part], 0) {
			return false
		}
	}
	return true
}

// Size is the weight of v over all columns.
func (s *Tracker) Size(v int32) (size float64) {
	for i := range s.columns {
		c := &s.columns[i]
		size += float64(c.weights.At(int(v))) * c.unit
	}
	return size
}

// Room is what part can still take in its fullest column. It is negative for an
// overloaded part.
func (s *Tracker) Room(part int32) float64 {
	room := math.Inf(1)
	for i := range s.columns {
		c := &s.columns[i]
		if left := float64(c.limits[part]-c.loads[part]) * c.unit; left < room {
			room = left
		}
	}
	return room
}

// Excess is how far part is above its limits.
func (s *Tracker) Excess(part int32) (excess float64) {
	for i := range s.columns {
		c := &s.columns[i]
		excess += float64(max(c.loads[part]-c.limits[part], 0)) * c.unit
	}
	return excess
}

// Overload is the sum of the excesses of all parts.
func (s *Tracker) Overload() (overload float64) {
	if s.over > 0 {
		for part := range s.columns[0].loads {
			overload += s.Excess(int32(part))
		}
	}
	return overload
}

// ExcessRemoved is by how much the excess of part falls if v leaves it.
func (s *Tracker) ExcessRemoved(v, part int32) (relief float64) {
	for i := range s.columns {
		c := &s.columns[i]
		relief += float64(min(c.weights.At(int(v)), max(c.loads[part]-c.limits[part], 0))) * c.unit
	}
	return relief
}

// ExcessAdded is by how much the excess of part rises if v joins it.
func (s *Tracker) ExcessAdded(v, part int32) (burden float64) {
	for i := range s.columns {
		c := &s.columns[i]
		burden += float64(max(c.weights.At(int(v))-max(c.limits[part]-c.loads[part], 0), 0)) * c.unit
	}
	return burden
}
