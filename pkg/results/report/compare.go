package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/measure/tally"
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

var figures = []struct {
	name, meaning string
	of            func(tally.Figures) float64
	format        func(float64) string
	sign          float64 // -1 where more is better
}{
	{"Cut", "edges between parts", func(f tally.Figures) float64 { return f.Cut }, asAmount, 1},
	{"Share cut", "of all edges", func(f tally.Figures) float64 { return f.CutFraction }, percent, 1},
	{"Largest part cut", "most edges out of one part", func(f tally.Figures) float64 { return f.MaxPartCut }, asAmount, 1},
	{"Volume", "messages in a round", func(f tally.Figures) float64 { return float64(f.CommunicationVolume) }, asAmount, 1},
	{"Modularity", "higher is better", func(f tally.Figures) float64 { return f.Modularity }, asScore, -1},
	{"Imbalance", "largest part over its share", func(f tally.Figures) float64 { return f.Imbalance }, percent, 1},
	{"Edge imbalance", "the same for sums of degrees", func(f tally.Figures) float64 { return f.EdgeImbalance }, percent, 1},
}

func asAmount(value float64) string { return amount(value) }

// asScore adds 0 to turn -0 into 0.
func asScore(value float64) string { return fmt.Sprintf("%.3f", math.Round(1000*value)/1000+0) }

func compare(views []view) comparison {
	var c comparison
	var columns []tally.Figures
	for _, v := range views {
		c.Columns, columns = append(c.Columns, v.Name), append(columns, v.Own)
	}
	for _, v := range views {
		if !slices.Contains(columns[len(views):], v.Hashed) {
			c.Columns, columns = append(c.Columns, "hashing, k = "+amount(v.Hashed.K)), append(columns, v.Hashed)
		}
	}
	// A best figure means something only among partitions with one k.
	rivals := len(views) > 1 && len(columns) == len(views)+1
	for _, figure := range figures {
		row := comparisonRow{Name: figure.name, Meaning: figure.meaning}
		for i, column := range columns {
			beaten := slices.ContainsFunc(columns[:len(views)], func(other tally.Figures) bool {
				return figure.sign*figure.of(other) < figure.sign*figure.of(column)
			})
			baseline := i >= len(views)
			row.Cells = append(row.Cells, comparisonCell{figure.format(figure.of(column)), rivals && !baseline && !beaten, baseline})
		}
		c.Rows = append(c.Rows, row)
	}
	return c
}
