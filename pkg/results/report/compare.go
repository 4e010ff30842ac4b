package report

import (
	"fmt"
	"math"
	"slices"
)

// A comparison is the table of figures: a column for each partition, and then
// one for hashing into each number of parts among them.
type comparison struct {
	Columns []string
	Rows    []comparisonRow
}

type comparisonRow struct {
	Name, Meaning string
	Cells         []comparisonCell
}

type comparisonCell struct {
	Text           string
	Best, Baseline bool
}

type measurement struct {
	name, meaning string
	of            func(figures) float64
	format        func(float64) string
	sign          float64 // -1 where more is better
}

var measurements = []measurement{
	{"Cut", "edges between parts", func(f figures) float64 { return f.Cut }, asAmount, 1},
	{"Share cut", "of all edges", func(f figures) float64 { return f.CutFraction }, percent, 1},
	{"Largest part cut", "most edges out of one part", func(f figures) float64 { return f.MaxPartCut }, asAmount, 1},
	{"Volume", "messages in a round", func(f figures) float64 { return float64(f.CommunicationVolume) }, asAmount, 1},
	{"Modularity", "higher is better", func(f figures) float64 { return f.Modularity }, asScore, -1},
	{"Imbalance", "largest part over its share", func(f figures) float64 { return f.Imbalance }, percent, 1},
	{"Edge imbalance", "the same for sums of degrees", func(f figures) float64 { return f.EdgeImbalance }, percent, 1},
	{"Smallest part", "of its share", func(f figures) float64 { return f.MinShare }, percent, -1},
	{"Pieces", "most in one part", func(f figures) float64 { return float64(slices.Max(f.Pieces)) }, asAmount, 1},
	{"Neighbours", "most parts that one touches", func(f figures) float64 { return float64(f.MaxNeighbourParts) }, asAmount, 1},
}

var mappingCost = measurement{"Mapping cost", "edges times distances", func(f figures) float64 { return *f.MappingCost }, asAmount, 1}

func asAmount(value float64) string { return amount(value) }

// asScore adds 0 to turn -0 into 0.
func asScore(value float64) string { return fmt.Sprintf("%.3f", math.Round(1000*value)/1000+0) }

func compare(views []view) comparison {
	var c comparison
	var columns []figures
	for _, v := range views {
		c.Columns, columns = append(c.Columns, v.Name), append(columns, v.Own)
	}
	for _, v := range views {
		if !slices.ContainsFunc(columns[len(views):], func(f figures) bool { return f.K == v.Hashed.K }) {
			c.Columns, columns = append(c.Columns, "hashing, k = "+amount(v.Hashed.K)), append(columns, v.Hashed)
		}
	}
	// A best figure means something only among partitions with one k.
	rivals := len(views) > 1 && len(columns) == len(views)+1
	rows := measurements
	if len(views) > 0 && views[0].Own.MappingCost != nil {
		rows = append(slices.Clone(rows), mappingCost)
	}
	for _, figure := range rows {
		row := comparisonRow{Name: figure.name, Meaning: figure.meaning}
		for i, column := range columns {
			beaten := slices.ContainsFunc(columns[:len(views)], func(other figures) bool {
				return figure.sign*figure.of(other) < figure.sign*figure.of(column)
			})
			baseline := i >= len(views)
			row.Cells = append(row.Cells, comparisonCell{figure.format(figure.of(column)), rivals && !baseline && !beaten, baseline})
		}
		c.Rows = append(c.Rows, row)
	}
	return c
}
