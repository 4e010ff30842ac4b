package balance

import (
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
)

// A Tracker keeps the loads of the parts as vertices move, and compares them with the
// limits and floors. Where columns are added up, each counts in shares of its own total,
// stated in units of the first.
type Tracker struct {
	columns        []column
	limits, floors side
}

// NewTracker weighs the parts of a partition.
func NewTracker(g *graph.Graph, parts []int32, limits Loads, threads int) *Tracker {
	t, first := &Tracker{}, 0.0
	for c, loads := range weigh(g, parts, limits.K(), threads) {
		total := float64(max(graph.Weights(loads).Sum(len(loads)), 1))
		if c == 0 {
			first = total
		}
		t.columns = append(t.columns, column{g.WeightColumn(c), loads, first / total})
	}
	t.limits = newSide(t.columns, limits, 1)
	return t
}

// WithFloors makes t compare the loads of its first columns with floors too, and returns it.
func (t *Tracker) WithFloors(floors Loads) *Tracker {
	t.floors = newSide(t.columns, floors, -1)
	return t
}

// Clone returns a tracker that changes apart from t.
func (t *Tracker) Clone() *Tracker {
	columns := slices.Clone(t.columns)
	for c := range columns {
		columns[c].loads = slices.Clone(columns[c].loads)
	}
	return &Tracker{columns, t.limits.on(columns), t.floors.on(columns)}
}

// CatchUp gives a clone the loads that its original has now.
func (t *Tracker) CatchUp(original *Tracker) {
	for c := range t.columns {
		copy(t.columns[c].loads, original.columns[c].loads)
	}
	t.limits.broken, t.floors.broken = original.limits.broken, original.floors.broken
}

// Tightened returns a view of the loads of t under limits that have lost that share
// of their slack. It serves to rate moves, and must make none.
func (t *Tracker) Tightened(share float64) *Tracker {
	var tight Loads
	for _, c := range t.limits.columns {
		limits := Shares(graph.Weights(c.loads).Sum(len(c.loads)), c.bounds)
		for part, even := range limits {
			limits[part] = c.bounds[part] - int64(share*float64(max(c.bounds[part]-even, 0)))
		}
		tight = append(tight, limits)
	}
	return &Tracker{columns: t.columns, limits: newSide(t.columns, tight, 1)}
}

// Loads returns what the parts weigh, as a view into t.
func (t *Tracker) Loads() Loads {
	loads := make(Loads, len(t.columns))
	for c := range loads {
		loads[c] = t.columns[c].loads
	}
	return loads
}

// Move takes the weight of v from one part to another.
func (t *Tracker) Move(v, from, to int32) {
	if from == to {
		return
	}
	t.limits.foresee(v, from, to)
	t.floors.foresee(v, from, to)
	for i := range t.columns {
		c := &t.columns[i]
		c.loads[from] -= c.weights.At(int(v))
		c.loads[to] += c.weights.At(int(v))
	}
}

// Add changes the loads by those amounts, as many moves at once do.
func (t *Tracker) Add(changes Loads) {
	for c, column := range changes {
		for part, change := range column {
			t.columns[c].loads[part] += change
		}
	}
	t.limits.recount()
	t.floors.recount()
}

// Size is the weight of v over all columns.
func (t *Tracker) Size(v int32) (size float64) {
	for i := range t.columns {
		c := &t.columns[i]
		size += float64(c.weights.At(int(v))) * c.unit
	}
	return size
}

// Balanced reports whether every part is within its limits.
func (t *Tracker) Balanced() bool { return t.limits.broken == 0 }

// Filled reports whether every part reaches its floors.
func (t *Tracker) Filled() bool { return t.floors.broken == 0 }

// Within reports whether every part is between its floors and its limits.
func (t *Tracker) Within() bool { return t.Balanced() && t.Filled() }

// Fits reports whether v can join part without adding to any overload.
func (t *Tracker) Fits(v, part int32) bool { return t.limits.bears(v, part) }

// Releases reports whether v can leave part without adding to any shortfall.
func (t *Tracker) Releases(v, part int32) bool { return t.floors.bears(v, part) }

// Room is what part can still take in its fullest column. It is negative for an
// overloaded part.
func (t *Tracker) Room(part int32) float64 { return t.limits.leastSlack(part) }

// Spare is what part can give up before it falls below a floor, or +Inf without floors.
func (t *Tracker) Spare(part int32) float64 { return t.floors.leastSlack(part) }

// Overloaded reports whether part is above any of its limits.
func (t *Tracker) Overloaded(part int32) bool { return t.Room(part) < 0 }

// Excess is how far part is above its limits.
func (t *Tracker) Excess(part int32) float64 { return t.limits.breach(part) }

// Deficit is how far part is below its floors.
func (t *Tracker) Deficit(part int32) float64 { return t.floors.breach(part) }

// Violation is how far part is outside its bounds, on either side.
func (t *Tracker) Violation(part int32) float64 { return t.Excess(part) + t.Deficit(part) }

// Overload is the sum of the excesses of all parts.
func (t *Tracker) Overload() float64 { return t.limits.breaches() }

// Shortfall is the sum of the deficits of all parts.
func (t *Tracker) Shortfall() float64 { return t.floors.breaches() }

// ExcessRemoved is by how much the excess of part falls if v leaves it.
func (t *Tracker) ExcessRemoved(v, part int32) float64 { return t.limits.breachRemoved(v, part) }

// DeficitRemoved is by how much the deficit of part falls if v joins it.
func (t *Tracker) DeficitRemoved(v, part int32) float64 { return t.floors.breachRemoved(v, part) }

// ExcessAdded is by how much the excess of part rises if v joins it.
func (t *Tracker) ExcessAdded(v, part int32) float64 { return t.limits.breachAdded(v, part) }
