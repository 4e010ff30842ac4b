package balance

import (
	"math"
	"math/big"
)

// Floors gives each of k parts floor(minShare * floor(total * share)), with shares
// and arithmetic as in Limits.
func Floors(total int64, k int, minShare float64, sizes []float64) []int64 {
	return perShare(total, k, sizes, func(share *big.Rat) int64 {
		share.SetInt(floor(share))
		return floor(share.Mul(share, decimal(minShare))).Int64()
	})
}

// FloorsOf is Floors for each column of vertex weights, and nil if minShare is nil or 0.
func FloorsOf(totals []int64, k int, minShare *float64, sizes []float64) (floors Loads) {
	for _, total := range totals {
		if minShare != nil && *minShare > 0 {
			floors = append(floors, Floors(total, k, *minShare, sizes))
		}
	}
	return floors
}

// DefaultFloors are what a run aims at when it is promised none: 1 - 5 * imbalance of
// each share, rounded up but not above the share. They are nil where that is 0 or less.
func DefaultFloors(total int64, k int, imbalance float64, sizes []float64) Loads {
	factor := decimal(imbalance)
	if factor.Sub(big.NewRat(1, 1), factor.Mul(factor, big.NewRat(5, 1))).Sign() <= 0 {
		return nil
	}
	return Loads{perShare(total, k, sizes, func(share *big.Rat) int64 {
		return min(floor(share).Int64(), ceil(share.Mul(share, factor)).Int64())
	})}
}

// Shortfall is the total weight by which l is below floors, which may have fewer columns.
func (l Loads) Shortfall(floors Loads) int64 { return floors.Overload(l) }

// WithFloors makes s compare the loads of its first columns with floors too, and returns it.
func (s *Tracker) WithFloors(floors Loads) *Tracker {
	for i, least := range floors {
		s.columns[i].floors = least
		for part, load := range s.columns[i].loads {
			s.under += exceeds(least[part], load)
		}
	}
	s.floored = len(floors)
	return s
}

// Filled reports whether every part reaches its floors.
func (s *Tracker) Filled() bool { return s.under == 0 }

// Releases reports whether v can leave part without adding to any shortfall.
func (s *Tracker) Releases(v, part int32) bool {
	for i := range s.floored {
		if c := &s.columns[i]; c.weights.At(int(v)) > max(c.loads[part]-c.floors[part], 0) {
			return false
		}
	}
	return true
}

// Deficit is how far part is below its floors.
func (s *Tracker) Deficit(part int32) (deficit float64) {
	for i := range s.floored {
		c := &s.columns[i]
		deficit += float64(max(c.floors[part]-c.loads[part], 0)) * c.unit
	}
	return deficit
}

// Spare is what part can give up before it falls below a floor, or +Inf without floors.
func (s *Tracker) Spare(part int32) float64 {
	spare := math.Inf(1)
	for i := range s.floored {
		c := &s.columns[i]
		spare = min(spare, float64(c.loads[part]-c.floors[part])*c.unit)
	}
	return spare
}

// DeficitRemoved is by how much the deficit of part falls if v joins it.
func (s *Tracker) DeficitRemoved(v, part int32) (removed float64) {
	for i := range s.floored {
		c := &s.columns[i]
		removed += float64(min(c.weights.At(int(v)), max(c.floors[part]-c.loads[part], 0))) * c.unit
	}
	return removed
}

// Shortfall is the sum of the deficits of all parts.
func (s *Tracker) Shortfall() (shortfall float64) {
	if s.under > 0 {
		for part := range s.columns[0].loads {
			shortfall += s.Deficit(int32(part))
		}
	}
	return shortfall
}

// Violation is how far part is outside its bounds, on either side.
func (s *Tracker) Violation(part int32) float64 { return s.Excess(part) + s.Deficit(part) }

// Within reports whether every part is between its floors and its limits.
func (s *Tracker) Within() bool { return s.over == 0 && s.under == 0 }
