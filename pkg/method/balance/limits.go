// Package balance is the one model of how much a part may hold, for every
// algorithm and engine.
//
// It serves Sunder's own binaries and is not a stable API.
package balance

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/graph"
)

// Loads holds an amount of vertex weight by column, then by part: what the
// parts weigh, or what they may weigh.
type Loads [][]int64

// NewLoads returns k empty parts.
func NewLoads(columns, k int) Loads {
	loads := make(Loads, columns)
	for column := range loads {
		loads[column] = make([]int64, k)
	}
	return loads
}

// LoadsOf weighs the parts of a partition.
func LoadsOf(g *graph.Graph, parts []int32, k int) Loads { return weigh(g, parts, k, 1) }

func weigh(g *graph.Graph, parts []int32, k, threads int) Loads {
	loads := make(Loads, g.WeightColumns())
	for column := range loads {
		loads[column] = Sums(g.WeightColumn(column), parts, k, threads)
	}
	return loads
}

// Sums adds up one column of weights by part.
func Sums(weights graph.Weights, parts []int32, k, threads int) []int64 {
	return parallel.Totals(threads, len(parts), 8*parallel.Grain+k, k, func(sums []int64, lo, hi int) {
		for v := lo; v < hi; v++ {
			sums[parts[v]] += weights.At(v)
		}
	})
}

// K is the number of parts.
func (l Loads) K() int { return len(l[0]) }

// Overload is the total weight by which l exceeds limits.
func (l Loads) Overload(limits Loads) int64 {
	var excess int64
	for column, loads := range l {
		for part, load := range loads {
			excess += max(load-limits[column][part], 0)
		}
	}
	return excess
}

// Limits gives each of k parts floor((1 + imbalance) * ceil(total * share)).
// The shares are in proportion to sizes, or even if that is nil. The arithmetic
// is exact, with each number read as the decimal that a user would have typed.
func Limits(total int64, k int, imbalance float64, sizes []float64) []int64 {
	factor := decimal(imbalance)
	factor.Add(factor, big.NewRat(1, 1))
	return perShare(total, k, sizes, func(share *big.Rat) int64 {
		share.SetInt(ceil(share))
		if bound := floor(share.Mul(share, factor)); bound.Cmp(big.NewInt(total)) < 0 {
			return bound.Int64()
		}
		return total
	})
}

// perShare applies bound, which may change its argument, to each part's share of total.
func perShare(total int64, k int, sizes []float64, bound func(share *big.Rat) int64) []int64 {
	if sizes == nil {
		return slices.Repeat([]int64{bound(big.NewRat(total, int64(k)))}, k)
	}
	sum, bounds := new(big.Rat), make([]int64, k)
	for _, size := range sizes {
		sum.Add(sum, decimal(size))
	}
	for part, size := range sizes {
		share := new(big.Rat).Quo(decimal(size), sum)
		bounds[part] = bound(share.Mul(share, big.NewRat(total, 1)))
	}
	return bounds
}

// LimitsOf is Limits for each column of vertex weights. totals ends with the sum of the
// degrees, which is bounded only if edgeImbalance is not nil.
func LimitsOf(totals []int64, k int, imbalance float64, edgeImbalance *float64, sizes []float64) (limits Loads) {
	degrees := len(totals) - 1
	for _, total := range totals[:degrees] {
		limits = append(limits, Limits(total, k, imbalance, sizes))
	}
	if edgeImbalance != nil {
		limits = append(limits, Limits(totals[degrees], k, *edgeImbalance, sizes))
	}
	return limits
}

// decimal reads a finite x as its shortest decimal, so that 0.03 is 3/100.
func decimal(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return exact
}

func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

func ceil(x *big.Rat) *big.Int {
	down := floor(new(big.Rat).Neg(x))
	return down.Neg(down)
}
