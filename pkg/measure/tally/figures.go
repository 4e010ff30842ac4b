package tally

import (
	"math"
	"slices"
)

// Figures converts to measure.Quality, which documents its fields. It stands
// here so that every engine derives them from a Tally in one way.
type Figures struct {
	Vertices            int64
	Edges               int64
	K                   int
	Cut                 float64
	CutFraction         float64
	Imbalance           float64
	MaxPartCut          float64
	EdgeImbalance       float64
	CommunicationVolume int64
	Modularity          float64
}

// Figures sums up a partition whose edge weights have that many decimals, and whose
// parts were meant to have shares in proportion to sizes, or even ones if that is nil.
func (t *Tally) Figures(decimals int, sizes []float64) Figures {
	unit := math.Pow10(decimals)
	f := Figures{
		Vertices:            Total(t.Vertices),
		Edges:               Total(t.Arcs) / 2,
		K:                   len(t.Vertices),
		Cut:                 float64(t.TotalCut()) / unit,
		CutFraction:         float64(Total(t.Cut)) / float64(max(Total(t.Strength), 1)),
		MaxPartCut:          float64(slices.Max(t.Cut)) / unit,
		EdgeImbalance:       imbalance(t.Arcs, sizes),
		CommunicationVolume: Total(t.Volume),
		Modularity:          t.modularity(),
	}
	for _, loads := range t.Weights {
		f.Imbalance = max(f.Imbalance, imbalance(loads, sizes))
	}
	return f
}

// modularity is the sum over parts of inner/W - (strength/W)^2, where W is the
// weight of all arcs.
func (t *Tally) modularity() float64 {
	all := float64(max(Total(t.Strength), 1))
	var sum float64
	for part, strength := range t.Strength {
		sum += float64(strength-t.Cut[part])/all - math.Pow(float64(strength)/all, 2)
	}
	return sum
}

// imbalance is the largest of the loads over their targets ceil(total * share), less 1.
func imbalance(loads []int64, sizes []float64) (worst float64) {
	total, k := Total(loads), int64(len(loads))
	var sum float64
	for _, size := range sizes {
		sum += size
	}
	for part, load := range loads {
		target := (total + k - 1) / k
		if sizes != nil {
			target = int64(math.Ceil(float64(total) * sizes[part] / sum))
		}
		worst = max(worst, float64(load-target)/float64(max(target, 1)))
	}
	return worst
}

// MinShare is the least of the loads, by column and part, over its share, which is rounded down.
func MinShare(columns [][]int64, sizes []float64) float64 {
	least, sum := 1.0, 0.0
	for _, size := range sizes {
		sum += size
	}
	for _, loads := range columns {
		total := Total(loads)
		for part, load := range loads {
			share := float64(total / int64(len(loads)))
			if sizes != nil {
				share = math.Floor(float64(total) * sizes[part] / sum)
			}
			if share > 0 {
				least = min(least, float64(load)/share)
			}
		}
	}
	return least
}
