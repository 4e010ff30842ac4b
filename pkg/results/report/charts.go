package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

// mostBars bounds a chart. With more parts, a bar stands for several.
const mostBars = 128

// A chart has a bar for each part, in a box 100 high and 1 wide for each bar.
type chart struct {
	Title       string
	Least, Most float64
	Line        string // what the dashed line marks
	First, Last string // the ends of the axis
	Bars        []bar
}

type bar struct {
	Height, Line float64
	Colour       string // empty where the parts are too many for colours
	Over         bool
	Tip          string
}

// A series is one amount for each part, in multiples of 1/unit.
type series struct {
	title          string
	values, limits []int64 // no limits mean no bound
	unit           float64
}

// charts also counts the parts that break a bound.
func (r Report) charts(counts *tally.Tally) (charts []chart, overfull int) {
	k := len(counts.Vertices)
	var all []series
	for column, loads := range counts.Weights {
		title := "Vertices"
		if len(counts.Weights) > 1 {
			title = fmt.Sprint("Vertex weight ", column+1)
		} else if r.Graph.WeightColumn(0) != nil {
			title = "Vertex weight"
		}
		all = append(all, series{title, loads, balance.Limits(tally.Total(loads), k, r.Imbalance, r.Sizes), 1})
	}
	load := series{"Edge load", counts.Arcs, nil, 1}
	if r.EdgeImbalance != nil {
		load.limits = balance.Limits(tally.Total(counts.Arcs), k, *r.EdgeImbalance, r.Sizes)
	}
	all = append(all, load, series{"Cut", counts.Cut, nil, 1 / inUnits(r.Graph, 1)})
	for _, s := range all {
		charts = append(charts, s.chart())
	}
	for part := range int32(k) {
		if slices.ContainsFunc(all, func(s series) bool { return s.over(part) }) {
			overfull++
		}
	}
	return charts, overfull
}

func (s series) over(part int32) bool { return s.limits != nil && s.values[part] > s.limits[part] }

func (s series) chart() chart {
	k := len(s.values)
	c := chart{
		Title: s.title, Least: float64(slices.Min(s.values)) / s.unit, Most: float64(slices.Max(s.values)) / s.unit,
		First: "part 0", Last: "part " + amount(k-1),
	}
	lines := s.limits
	switch {
	case lines == nil:
		lines = slices.Repeat([]int64{(tally.Total(s.values) + int64(k/2)) / int64(k)}, k)
		c.Line = "mean " + amount(float64(lines[0])/s.unit)
	case slices.Min(lines) == slices.Max(lines):
		c.Line = "bound " + amount(lines[0])
	default:
		c.Line = "each part's bound"
	}
	order := coarsen.Singletons(k)
	if k > len(palette) {
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(s.values[b], s.values[a]) })
		c.First, c.Last = "largest", "smallest of "+amount(k)
	}
	scale := 96 / float64(max(slices.Max(s.values), slices.Max(lines), 1))
	bars := min(k, mostBars)
	for i := range bars {
		group := order[i*k/bars : (i+1)*k/bars]
		part := group[0]
		b := bar{
			Height: rounded(scale * float64(s.values[part])), Line: rounded(scale * float64(lines[part])),
			Over: slices.ContainsFunc(group, s.over), Tip: fmt.Sprintf("part %d: %s", part, amount(float64(s.values[part])/s.unit)),
		}
		if b.Colour = swatch(int(part), k); len(group) > 1 {
			b.Tip += fmt.Sprintf(", the largest of %d in this bar", len(group))
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}
