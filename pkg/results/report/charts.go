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
	// Low and Floor span what the smallest part of the bar lacks, if it is starved.
	Low, Floor float64
	Colour     string // empty where the parts are too many for colours
	Over       bool
	Tip        string
}

// A series is one amount for each part, in multiples of 1/unit.
type series struct {
	title  string
	values []int64
	unit   float64
	// Limits and floors may be nil. bound words the limits.
	limits, floors []int64
	bound          string
}

// series gives what the charts show: each vertex weight, the edge load and the cut.
func (r Report) series(counts *tally.Tally) (weights []series, load, cut series) {
	k, b := len(counts.Vertices), r.Bounds
	for column, loads := range counts.Weights {
		total := tally.Total(loads)
		s := series{title: "Vertices", values: loads, unit: 1, limits: balance.Limits(total, k, b.Imbalance, b.Sizes), bound: "the bound"}
		if len(counts.Weights) > 1 {
			s.title = fmt.Sprint("Vertex weight ", column+1)
		} else if r.Graph.WeightColumn(0) != nil {
			s.title = "Vertex weight"
		}
		// Without a floor given, a part is starved below what multilevel aims at, or below a quarter.
		if aim := balance.DefaultFloors(total, k, b.Imbalance, b.Sizes); b.MinShare == nil && aim != nil && column == 0 {
			s.floors = aim[0]
		} else {
			s.floors = balance.Floors(total, k, *cmp.Or(b.MinShare, new(0.25)), b.Sizes)
		}
		weights = append(weights, s)
	}
	load = series{title: "Edge load", values: counts.Arcs, unit: 1, bound: "the bound"}
	if load.limits = balance.Limits(tally.Total(counts.Arcs), k, *cmp.Or(b.EdgeImbalance, new(1.0)), b.Sizes); b.EdgeImbalance == nil {
		load.bound = "twice the share"
	}
	return weights, load, series{title: "Cut", values: counts.Cut, unit: 1 / inUnits(r.Graph, 1)}
}

func (s series) under(part int32) bool { return s.floors != nil && s.values[part] < s.floors[part] }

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
		c.Line = s.bound + ", " + amount(lines[0])
	default:
		c.Line = s.bound + " of each part"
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
		if last := group[len(group)-1]; s.under(last) {
			b.Low, b.Floor = rounded(scale*float64(s.values[last])), rounded(scale*float64(s.floors[last]))
		}
		if b.Colour = swatch(int(part), k); len(group) > 1 {
			b.Tip += fmt.Sprintf(", the largest of %d in this bar", len(group))
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}
