package method

import (
	"math"
	"slices"
	"strconv"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// Describe names a vertex for an error.
func (p *Problem) Describe(v int32) string {
	if p.Name == nil {
		return "vertex " + strconv.Itoa(int(v))
	}
	return "vertex " + fault.Quote(p.Name(v))
}

// Obstacle returns a plain reason why p has no solution, or nil if it sees none.
func (p *Problem) Obstacle() error {
	if err := balance.CheckK(p.K(), int64(p.Graph.Vertices())); err != nil {
		return err
	}
	for column := range p.Limits {
		if weights := p.Graph.WeightColumn(column); weights != nil {
			heaviest := slices.Index(weights, slices.Max(weights))
			if err := p.CheckWeight(p.Describe(int32(heaviest)), column, weights[heaviest]); err != nil {
				return err
			}
		}
	}
	if p.Fixed == nil {
		return nil
	}
	return p.checkPins()
}

// CheckWeight refuses a thing that no part could hold.
func (p *Problem) CheckWeight(thing string, column int, weight int64) error {
	if limit := slices.Max(p.Limits[column]); weight > limit {
		return p.quantity(column).TooHeavy(thing, weight, limit, slices.Max(p.targets(column)))
	}
	return nil
}

func (p *Problem) checkPins() error {
	loads, held := balance.NewLoads(len(p.Limits), p.K()), make([]bool, p.K())
	free, bare := 0, p.K()
	for v, part := range p.Fixed {
		if part == Free {
			free++
			continue
		}
		if !held[part] {
			held[part] = true
			bare--
		}
		for column := range loads {
			loads[column][part] += p.Graph.WeightColumn(column).At(v)
		}
	}
	return p.CheckFixed(loads, int64(bare), int64(free))
}

// CheckFixed refuses fixed vertices with those loads, which leave bare parts without one
// and that many vertices free.
func (p *Problem) CheckFixed(loads balance.Loads, bare, free int64) error {
	if column, part, remedy := p.worstOverload(loads); remedy != "" {
		return fault.New("the vertices fixed to part %d have %s of %d, and it may hold %d; fix fewer, or ask for %s",
			part, p.quantity(column).Noun, loads[column][part], p.Limits[column][part], remedy)
	}
	if free < bare {
		return fault.New("%d parts have no fixed vertex, and only %d vertices are free to fill them; no part may be empty, so fix fewer, or ask for fewer parts", bare, free)
	}
	return nil
}

// Unpackable is the error for a search whose best try had these loads.
func (p *Problem) Unpackable(loads balance.Loads) error {
	column, part, remedy := p.worstOverload(loads)
	if remedy == "" {
		return p.starved(loads)
	}
	return fault.New("found no way to pack the vertices into %d parts: the best try leaves one with %s of %d, where it may hold %d; ask for fewer parts, or for %s",
		p.K(), p.quantity(column).Noun, loads[column][part], p.Limits[column][part], remedy)
}

// starved is the error for loads that are within the limits, but not all at their floors.
func (p *Problem) starved(loads balance.Loads) error {
	column, part, least := 0, 0, math.Inf(1)
	for c := range p.Floors {
		for at, share := range balance.Floors(p.Graph.TotalWeight(c), p.K(), 1, p.Sizes) {
			if ratio := float64(loads[c][at]) / float64(max(share, 1)); loads[c][at] < p.Floors[c][at] && ratio < least {
				column, part, least = c, at, ratio
			}
		}
	}
	return fault.New("found no way to fill %d parts: the best try leaves one with %s of %d, where it must hold %d; ask for fewer parts, or for --min-share %g",
		p.K(), p.quantity(column).Noun, loads[column][part], p.Floors[column][part], math.Floor(least*1000)/1000)
}

// worstOverload finds, among the loads above their limits, the one furthest above
// its target, and the flag that would allow it. That is empty if there is none.
func (p *Problem) worstOverload(loads balance.Loads) (column, part int, remedy string) {
	worst := 0.0
	for c := range loads {
		for at, target := range p.targets(c) {
			load := loads[c][at]
			if ratio := float64(load) / float64(max(target, 1)); load > p.Limits[c][at] && ratio > worst {
				worst, column, part, remedy = ratio, c, at, p.quantity(c).Remedy(load, target)
			}
		}
	}
	return column, part, remedy
}

func (p *Problem) quantity(column int) balance.Quantity {
	return balance.QuantityOf(column, len(p.Limits), p.EdgeLoad)
}

// targets are the limits at an imbalance of 0.
func (p *Problem) targets(column int) []int64 {
	return balance.Limits(p.Graph.TotalWeight(column), p.K(), 0, p.Sizes)
}
