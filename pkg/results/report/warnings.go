package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/measure/pieces"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
)

// A warning names a way in which some parts are unfit for use, and the flag that mends it.
type warning struct{ Kind, Text, Flag string }

func (r Report) warnings(counts *tally.Tally, weights []series, load series, scattered []bool) (warnings []warning) {
	warn := func(kind, text, flag string, is func(part int32) bool) {
		found := 0
		for part := range int32(len(counts.Vertices)) {
			if is(part) {
				found++
			}
		}
		if found == 1 {
			warnings = append(warnings, warning{kind, "1 part " + text, flag})
		} else if found > 1 {
			warnings = append(warnings, warning{kind, amount(found) + " parts " + text, flag})
		}
	}
	inAny := func(is func(series, int32) bool) func(int32) bool {
		return func(part int32) bool { return slices.ContainsFunc(weights, func(s series) bool { return is(s, part) }) }
	}
	b := r.Bounds
	warn("Too heavy", "over the bound", fmt.Sprint("--imbalance ", b.Imbalance), inAny(series.over))
	warn("Overloaded", "above "+load.bound+" in edge load", fmt.Sprint("--edge-imbalance ", *cmp.Or(b.EdgeImbalance, new(0.1))), load.over)
	minShare := fmt.Sprint("--min-share ", cmp.Or(*cmp.Or(b.MinShare, new(0.0)), 0.9))
	warn("Starved", "below the floor", minShare, inAny(series.under))
	warn("Unused", "empty", minShare, func(part int32) bool { return counts.Vertices[part] == 0 })
	text := "with over a tenth of the vertices in stray pieces"
	if b.Connected {
		text = "in stray pieces"
	}
	warn("Scattered", text, "--connected", func(part int32) bool { return scattered[part] })
	return warnings
}

// scattered marks the parts that have over a tenth of their vertices, or with
// Connected any, outside their largest piece in each component of the graph.
func (r Report) scattered(p Partition, components []int32) []bool {
	survey := pieces.Of(r.Graph, p.Parts, p.K, r.Threads)
	sizes, all, stray := survey.Sizes(), make([]int64, p.K), make([]int64, p.K)
	for _, part := range p.Parts {
		all[part]++
	}
	for _, root := range survey.Strays(p.Parts, components, func(root int32) float64 { return float64(sizes[root]) }) {
		stray[p.Parts[root]] += int64(sizes[root])
	}
	scattered := make([]bool, p.K)
	for part, count := range stray {
		scattered[part] = 10*count > all[part] || r.Bounds.Connected && count > 0
	}
	return scattered
}
