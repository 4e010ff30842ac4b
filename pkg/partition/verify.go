package partition

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/connect"
)

// A Verdict says whether a partition meets one constraint.
type Verdict struct {
	// Constraint is "balance", "edge-balance", "min-share", "connected", "fixed", "together" or "max-moves".
	Constraint string
	// Breach describes the first place where it is broken, and is empty if it is met.
	Breach string
}

// Verify checks any tool's partition of g against the constraints in options, and
// gives a verdict on each one that is set. Balance, which includes Sizes and that no
// part is empty, always is.
func Verify(g *graph.Graph, parts []int32, options Options) ([]Verdict, error) {
	if len(parts) != g.Vertices() || options.K < 1 || slices.ContainsFunc(parts, func(part int32) bool { return part < 0 || int(part) >= options.K }) {
		return nil, fault.New("got %d parts for %d vertices, with k = %d; give each vertex a part from 0 to k-1", len(parts), g.Vertices(), options.K)
	}
	if err := cmp.Or(options.checkConstraints(), options.checkLists(len(parts))); err != nil {
		return nil, err
	}
	p := problemOf(g, options)
	loads := balance.LoadsOf(p.Graph, parts, p.K())
	verdicts := []Verdict{{"balance", emptyPart(p, parts)}}
	for column := range g.WeightColumns() {
		verdicts[0].Breach = cmp.Or(verdicts[0].Breach, overloadedPart(p, loads, column))
	}
	if p.EdgeLoad {
		verdicts = append(verdicts, Verdict{"edge-balance", overloadedPart(p, loads, len(loads)-1)})
	}
	if options.MinShare != nil {
		verdicts = append(verdicts, Verdict{"min-share", starvedPart(p, loads)})
	}
	if options.Connected {
		verdicts = append(verdicts, Verdict{"connected", strayPiece(p, parts)})
	}
	if options.Fixed != nil {
		verdicts = append(verdicts, Verdict{"fixed", strayVertex(p, parts)})
	}
	if options.Together != nil {
		verdicts = append(verdicts, Verdict{"together", splitGroup(p, parts, options.Together)})
	}
	if options.From != nil {
		verdicts = append(verdicts, Verdict{"max-moves", extraMoves(parts, options)})
	}
	return verdicts, nil
}

func emptyPart(p method.Problem, parts []int32) string {
	used := make([]bool, p.K())
	for _, part := range parts {
		used[part] = true
	}
	if part := slices.Index(used, false); part >= 0 {
		return fmt.Sprintf("part %d is empty", part)
	}
	return ""
}

func overloadedPart(p method.Problem, loads balance.Loads, column int) string {
	for part, load := range loads[column] {
		if limit := p.Limits[column][part]; load > limit {
			return fmt.Sprintf("part %d has %s of %d, and may hold %d", part, balance.QuantityOf(column, len(loads), p.EdgeLoad).Noun, load, limit)
		}
	}
	return ""
}

func starvedPart(p method.Problem, loads balance.Loads) string {
	for column, floors := range p.Floors {
		for part, floor := range floors {
			if load := loads[column][part]; load < floor {
				return fmt.Sprintf("part %d has %s of %d, and must hold %d", part, balance.QuantityOf(column, len(loads), p.EdgeLoad).Noun, load, floor)
			}
		}
	}
	return ""
}

func strayPiece(p method.Problem, parts []int32) string {
	if v := connect.Stray(p, parts); v != Free {
		return fmt.Sprintf("%s is cut off from the rest of part %d", p.Describe(v), parts[v])
	}
	return ""
}

func strayVertex(p method.Problem, parts []int32) string {
	for v, pin := range p.Fixed {
		if pin != Free && pin != parts[v] {
			return fmt.Sprintf("%s is in part %d, and fixed to part %d", p.Describe(int32(v)), parts[v], pin)
		}
	}
	return ""
}

func splitGroup(p method.Problem, parts, together []int32) string {
	firsts := map[int32]int32{}
	for v, group := range together {
		if first, seen := firsts[group]; seen && parts[first] != parts[v] {
			return fmt.Sprintf("%s is in part %d, and %s of its group in part %d", p.Describe(first), parts[first], p.Describe(int32(v)), parts[v])
		} else if !seen && group != Free {
			firsts[group] = int32(v)
		}
	}
	return ""
}

func extraMoves(parts []int32, o Options) string {
	var returning int64
	for _, home := range o.From {
		if home != Free {
			returning++
		}
	}
	if moved, allowed := Moved(o.From, parts), balance.MoveBudget(o.MaxMoves, returning); moved > allowed {
		return fmt.Sprintf("%d vertices moved, and %d may", moved, allowed)
	}
	return ""
}
