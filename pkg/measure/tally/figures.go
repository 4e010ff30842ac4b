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

// Figures sums up a partition whose edge weights have that many decimals.
func (t *Tally) Figures(decimals int) Figures {
	unit := math.Pow10(decimals)
	f := Figures{
		Vertices:            Total(t.Vertices),
		Edges:               Total(t.Arcs) / 2,
		K:                   len(t.Vertices),
		Cut:                 float64(t.TotalCut()) / unit,
		CutFraction:         float64(Total(t.Cut)) / float64(max(Total(t.Strength), 1)),
		MaxPartCut:          float64(slices.Max(t.Cut)) / unit,
		EdgeImbalance:       imbalance(t.Arcs),
		CommunicationVolume: Total(t.Volume),
		Modularity:          t.modularity(),
	}
	for _, loads := range t.Weights {
		f.Imbalance = max(f.Imbalance, imbalance(loads))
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

// imbalance is the largest load over the even share ceil(total/k), less 1.
func imbalance(loads []int64) float64 {
	k := int64(len(loads))
	even := (Total(loads) + k - 1) / k
	return float64(slices.Max(loads)-even) / float64(max(even, 1))
}
