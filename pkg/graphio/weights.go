package graphio

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

// weightScaler turns edge weights into whole numbers. The scale is known only at
// the end, so until then each waits as the bits of a float64 in its final place.
type weightScaler struct{ precision lines.Precision }

func (f *weightScaler) hold(weight float64) int64 {
	f.precision.Observe(weight)
	return int64(math.Float64bits(weight))
}

func (f *weightScaler) holdAll(held []int64, weights []float64) []int64 {
	held = slices.Grow(held, len(weights))
	for _, weight := range weights {
		held = append(held, f.hold(weight))
	}
	return held
}

// settle scales all held weights in place, and returns their decimals.
func (f *weightScaler) settle(ctx context.Context, held iter.Seq[[]int64]) int {
	decimals := f.precision.Decimals()
	if note := f.precision.RoundingNote(); note != "" {
		progress.Note(ctx, "%s", note)
	}
	for weights := range held {
		for i, bits := range weights {
			weights[i] = lines.Scale(math.Float64frombits(uint64(bits)), decimals)
		}
	}
	return decimals
}

// readVertexWeights reads rows of an id and its weights. A vertex without a row weighs 1.
func readVertexWeights(ctx context.Context, path string, ids *IDs) ([][]int64, error) {
	var columns [][]int64
	given, missing := make([]bool, ids.Len()), ids.Len()
	err := table.Read(ctx, path, table.Weights, func(row table.Row) (err error) {
		if len(row.Fields) < 2 {
			return row.Fault("found one field; give a vertex and then its weight")
		}
		v, known := ids.Lookup(row.Fields[0])
		switch {
		case !known:
			return row.Fault("the vertex %s is not in the graph; remove the line", fault.Quote(row.Fields[0]))
		case given[v]:
			return row.Fault("the vertex %s has a weight already; keep one line for it", fault.Quote(row.Fields[0]))
		}
		given[v], missing = true, missing-1
		for len(columns) < len(row.Fields)-1 {
			columns = append(columns, ones(ids.Len()))
		}
		for c := 0; c < len(columns) && err == nil; c++ {
			columns[c][v], err = row.Natural(c + 1)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if missing > 0 {
		progress.Note(ctx, "%s leaves out %d of the vertices, which weigh 1", path, missing)
	}
	return columns, checkTotals(columns)
}

func ones(n int) []int64 {
	weights := make([]int64, n)
	for i := range weights {
		weights[i] = 1
	}
	return weights
}

// checkTotals refuses vertex weights whose sums could overflow.
func checkTotals(columns [][]int64) error {
	for _, column := range columns {
		left := int64(math.MaxInt64 / 4)
		for _, weight := range column {
			if left -= weight; left < 0 {
				return fault.New("the vertex weights add up to more than 2^61; scale them down")
			}
		}
	}
	return nil
}
