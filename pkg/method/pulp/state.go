package pulp

import (
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// A phaseState holds what one phase knows of the parts: what they weigh, what they
// may weigh, and how much each attracts.
type phaseState struct {
	phase Phase
	// sizes are the columns that the phase bounds. The edge load is the last of
	// them from BalanceEdges on.
	sizes []column
	// floors holds the least that each part keeps of the first column.
	floors []int64
	// cuts is nil unless the phase bounds them, by cutCeiling.
	cuts       []int64
	cutCeiling int64
	// edgeFactor and cutFactor are the paper's R_e and R_c.
	edgeFactor, cutFactor float64
	// multiplier multiplies the votes for each part.
	multiplier []float64
	// highestMultiplier is no lower than any part's.
	highestMultiplier float64
}

type column struct {
	weights graph.Weights // by vertex
	// By part. A ceiling is the limit, but for an edge load that is still above it.
	loads, limits, ceilings []int64
}

func newPhaseState(s *Shard, phase Phase) *phaseState {
	l := &phaseState{phase: phase, edgeFactor: 1, cutFactor: 1, multiplier: make([]float64, s.K())}
	columns := len(s.Limits)
	if s.Variant != Plain && !phase.boundsEdges() {
		columns--
	}
	for i, limits := range s.Limits[:columns] {
		l.sizes = append(l.sizes, column{s.Graph.WeightColumn(i), s.Loads[i], limits, slices.Clone(limits)})
	}
	for _, share := range balance.Shares(tally.Total(s.Loads[0]), s.Limits[0]) {
		l.floors = append(l.floors, int64(math.Ceil(smallestShare*float64(share))))
	}
	if s.Variant.BoundsCuts(phase) {
		l.cuts = s.Cuts
	}
	l.tighten()
	return l
}

// tighten lowers the ceilings on edge load and cut to the worst part's, so that
// this part can only shed. It returns the worst edge load over its limit, or 1.
func (l *phaseState) tighten() (excess float64) {
	excess = 1
	if l.phase.boundsEdges() {
		edges := &l.sizes[len(l.sizes)-1]
		for part, load := range edges.loads {
			excess = max(excess, ratio(load, edges.limits[part]))
		}
		for part, limit := range edges.limits {
			edges.ceilings[part] = max(limit, int64(math.Round(excess*float64(limit))))
		}
	}
	if l.cuts != nil {
		l.cutCeiling = slices.Max(l.cuts)
	}
	l.updateMultipliers()
	return excess
}

// endSweep shifts the focus to edge balance while that is not met, and to the
// largest cut once it is.
func (l *phaseState) endSweep() {
	if excess := l.tighten(); excess > 1 {
		l.edgeFactor, l.cutFactor = l.edgeFactor*excess, 1
	} else if l.cuts != nil {
		overMean := ratio(l.cutCeiling, tally.Total(l.cuts)/int64(len(l.cuts)))
		l.edgeFactor, l.cutFactor = 1, l.cutFactor*max(overMean, 1)
	}
	l.updateMultipliers()
}

func (l *phaseState) updateMultipliers() {
	l.highestMultiplier = 0
	for part := range l.multiplier {
		l.updateMultiplier(int32(part))
	}
}

// updateMultiplier sets a part's appeal: W_v, or W_e R_e + W_c R_c, or else 1.
func (l *phaseState) updateMultiplier(part int32) {
	multiplier := 1.0
	switch l.phase {
	case BalanceVertices:
		multiplier = math.Inf(1)
		for i := range l.sizes {
			multiplier = min(multiplier, l.sizes[i].headroom(part))
		}
	case BalanceEdges:
		// The conversions forbid a fused multiply-add, which only some CPUs have.
		multiplier = float64(l.sizes[len(l.sizes)-1].headroom(part) * l.edgeFactor)
		if l.cuts != nil {
			multiplier += float64(headroom(l.cuts[part], l.cutCeiling) * l.cutFactor)
		}
	}
	if l.multiplier[part] = multiplier; multiplier > l.highestMultiplier {
		l.highestMultiplier = multiplier
	}
}

func (c *column) headroom(part int32) float64 { return headroom(c.loads[part], c.ceilings[part]) }

// headroom is the paper's W: max(ceiling / load - 1, 0).
func headroom(load, ceiling int64) float64 { return max(ratio(ceiling, load)-1, 0) }

func ratio(a, b int64) float64 { return float64(a) / float64(max(b, 1)) }

// releases reports whether part stays at its floor or above without v.
func (l *phaseState) releases(part, v int32) bool {
	first := &l.sizes[0]
	return first.loads[part]-first.weights.At(int(v)) >= l.floors[part]
}

// admits reports whether part stays under its ceilings with v.
func (l *phaseState) admits(part, v int32) bool {
	if l.phase == Start {
		return true
	}
	for i := range l.sizes {
		if c := &l.sizes[i]; c.loads[part]+c.weights.At(int(v)) > c.ceilings[part] {
			return false
		}
	}
	return true
}

func (l *phaseState) balanced() bool {
	for _, c := range l.sizes {
		if (balance.Loads{c.loads}).Overload(balance.Loads{c.limits}) > 0 {
			return false
		}
	}
	return true
}
