package multilevel_test

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/method/refine"
)

func solve(t *testing.T, p method.Problem, preset multilevel.Preset) []int32 {
	t.Helper()
	parts, err := multilevel.Partition(t.Context(), p, preset)
	if err != nil {
		t.Fatal(err)
	}
	return parts
}

// meanCut evens out the luck of single seeds.
func meanCut(t *testing.T, p method.Problem, preset multilevel.Preset) (mean float64) {
	t.Helper()
	const seeds = 4
	for p.Seed = range uint64(seeds) {
		mean += cutOf(p, solve(t, p, preset)) / seeds
	}
	return mean
}

// With all phases at work, one that does nothing hides behind the others. So each
// is added by itself to a preset that has next to none.
func TestEachPhaseLowersTheCut(t *testing.T) {
	p := method.Even(graphtest.Tiles(3, 20).Graph, 9, 0.03)
	bare := multilevel.Preset{Schedule: coarsen.Schedule{Top: 200, Growth: 4, Rounds: 1}, PerBlock: 10, Bisections: 1, Tries: 1}
	flat, withJet, cycling := bare, bare, bare
	flat.Top, cycling.Cycles = p.Graph.Vertices(), 1
	withJet.Jet, withJet.JetBudget = []refine.JetRound{{Temperature: 0.4, Patience: 2}}, refine.Budget{Credit: 3}
	for _, c := range []struct {
		name string
		base multilevel.Preset
		add  func(*multilevel.Preset)
		most float64
	}{
		{"bisections", flat, func(p *multilevel.Preset) { p.Bisections = 8 }, 0.97},
		{"Jet", bare, func(p *multilevel.Preset) { *p = withJet }, 0.85},
		{"FM", bare, func(p *multilevel.Preset) {
			p.FM, p.FMBudget, p.FMSample = multilevel.Default.FM, refine.Budget{Credit: 9}, 2e6
		}, 0.85},
		{"annealing", bare, func(p *multilevel.Preset) { p.Anneal, p.AnnealWork = multilevel.Strong.Anneal, 40 }, 0.85},
		{"flows", cycling, func(p *multilevel.Preset) { p.Flows, p.FlowBudget = multilevel.Strong.Flows, refine.Budget{Credit: 30} }, 0.85},
		{"evolution", withJet, func(p *multilevel.Preset) { p.Generations = 3 }, 0.95},
		{"recutting", withJet, func(p *multilevel.Preset) { p.Recut = 4 }, 0.99},
		{"starts", withJet, func(p *multilevel.Preset) { p.Starts = 3 }, 0.99},
		{"V-cycles", withJet, func(p *multilevel.Preset) { p.Cycles = 3 }, 0.99},
	} {
		more := c.base
		c.add(&more)
		if ratio := meanCut(t, p, more) / meanCut(t, p, c.base); ratio > c.most {
			t.Errorf("adding %s leaves %.3f of the cut, want at most %v", c.name, ratio, c.most)
		}
	}
}

// Pairs of neighbouring cliques are swapped between the two parts. No single vertex
// gains by going back, and only on a coarse level does a clique move as one.
func TestCoarseLevelsMoveWholeCliques(t *testing.T) {
	const cliques, size = 200, 12
	parts := make([]int32, cliques*size)
	for v := range parts {
		clique := v / size
		if parts[v] = int32(2 * clique / cliques); clique%10 == 5 {
			parts[v] ^= 1
		}
	}
	p := method.Even(graphtest.Cliques(cliques, size), 2, 0.03)
	if multilevel.Improve(t.Context(), p, parts, multilevel.Fast); cutOf(p, parts) > 6 {
		t.Errorf("the cut went from 41 to %v", cutOf(p, parts))
	}
}

// Coarse vertices are too heavy to meet exact limits, and would be torn about for them.
func TestTightLimitsCostLittle(t *testing.T) {
	g, preset := graphtest.SmallWorld(16, 2000), multilevel.Fast
	preset.Top, preset.PerBlock = 100, 2
	if ratio := meanCut(t, method.Even(g.Graph, g.K, 0), preset) / float64(g.Cut()); ratio > 1.15 {
		t.Errorf("with no slack the cut is %.3f of the planted one", ratio)
	}
}

func TestIsolatedVerticesFillThePartsUpToTheirShares(t *testing.T) {
	g := graphtest.Communities(4, 50)
	wider := *g.Graph
	wider.Offsets = append(slices.Clone(g.Offsets), slices.Repeat([]int64{int64(len(g.Targets))}, 1000)...)
	p := method.Even(&wider, 4, 0.03)
	parts := solve(t, p, multilevel.Fast)
	if loads := balance.LoadsOf(p.Graph, parts, 4)[0]; cutOf(p, parts) != float64(g.Cut()) || slices.Min(loads) != 1250 {
		t.Errorf("the cut is %v for the planted %d, and the loads are %v", cutOf(p, parts), g.Cut(), loads)
	}
}

// repartition starts from the planted parts of g, with each vertex changed by disturb.
func repartition(g graphtest.Planted, maxMoves int, disturb func(v int, part int32) int32) method.Problem {
	p := method.Even(g.Graph, g.K, 0.03)
	for v, part := range g.Parts {
		p.Previous = append(p.Previous, disturb(v, part))
	}
	p.MaxMoves = int64(maxMoves)
	return p
}

func TestRepartitioning(t *testing.T) {
	g := graphtest.Communities(4, 30)
	n, planted := g.Vertices(), float64(g.Cut())
	oneIn := func(count int, other func(v int, part int32) int32) func(int, int32) int32 {
		return func(v int, part int32) int32 {
			if v%count == 0 {
				return other(v, part)
			}
			return part
		}
	}
	anywhere := func(v int, _ int32) int32 { return int32(random.Below(random.Hash(1, v), g.K)) }
	noCycles := multilevel.Preset{Schedule: multilevel.Fast.Schedule}

	t.Run("new vertices join their neighbours", func(t *testing.T) {
		p := repartition(g, 0, oneIn(10, func(int, int32) int32 { return method.Free }))
		mustCut(t, p, noCycles, planted)
	})
	t.Run("a poor start is dropped, and its numbers kept", func(t *testing.T) {
		noPrices := multilevel.Preset{Schedule: multilevel.Fast.Schedule, PerBlock: 60, Bisections: 4, Tries: 8}
		p := repartition(g, n*2/5, oneIn(2, anywhere))
		mustCut(t, p, noPrices, 1.25*planted)
	})
}

// twoAnchors has vertex 0 fixed to part 0 and vertex 1 to part 1. Each other vertex
// was in part 0, and has an edge of weight 2 to vertex 0 and one of the given weight to 1.
func twoAnchors(maxMoves int64, weights ...int64) method.Problem {
	var edges [][3]int64
	for i, weight := range weights {
		edges = append(edges, [3]int64{int64(i + 2), 0, 2}, [3]int64{int64(i + 2), 1, weight})
	}
	n := len(weights) + 2
	p := method.Even(graphtest.Weighted(n, edges...), 2, 1)
	p.Fixed, p.Previous, p.MaxMoves = slices.Repeat([]int32{method.Free}, n), make([]int32, n), maxMoves
	p.Fixed[0], p.Fixed[1], p.Previous[1] = 0, 1, 1
	return p
}

func TestASmallBudgetGoesToTheMovesThatGainMost(t *testing.T) {
	p := twoAnchors(2, append(slices.Repeat([]int64{3}, 30), 90, 90)...)
	if parts := solve(t, p, multilevel.Default); !slices.Equal(parts[32:], []int32{1, 1}) {
		t.Errorf("got %v", parts)
	}
}

func TestNoVertexMovesForNothing(t *testing.T) {
	unpriced := multilevel.Fast
	unpriced.PricedCycles, unpriced.Jet = 0, []refine.JetRound{{Patience: 1}} // or Jet would move them back
	if parts := solve(t, twoAnchors(9, 2, 2, 2, 5), unpriced); !slices.Equal(parts, []int32{0, 1, 0, 0, 0, 1}) {
		t.Errorf("got %v", parts)
	}
}
