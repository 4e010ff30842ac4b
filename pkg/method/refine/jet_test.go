package refine

import (
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
)

func TestJetComesNearThePlantedCutFromHashedParts(t *testing.T) {
	for name, c := range map[string]struct {
		graphtest.Planted
		most float64
	}{"communities": {graphtest.Communities(4, 5), 2.6}, "tiles": {graphtest.Tiles(2, 20), 3.6}, "small world": {graphtest.SmallWorld(4, 1000), 1.65}} {
		const seeds = 12
		p, mean := method.Even(c.Graph, c.K, 0.01), 0.0
		p.Floors = balance.Loads{balance.Floors(int64(c.Vertices()), c.K, 0.99, nil)}
		for p.Seed = range seeds {
			s := New(p, hashing.Partition(p), 0)
			s.Balance()
			s.Jet(t.Context(), JetRound{Temperature: 0.65, Patience: 12}, Budget{Credit: 1e9})
			if mean += float64(s.cost) / float64(c.Cut()) / seeds; !s.tracker.Within() {
				t.Errorf("on the %s Jet ends with %+v", name, s.Score())
			}
		}
		if mean > c.most {
			t.Errorf("on the %s Jet ends at %.3f of the planted cut", name, mean)
		}
	}
}

// Every step from the best partition is a step down.
func TestJetEndsAtTheBestPartitionThatItMet(t *testing.T) {
	g := graphtest.Tiles(2, 10)
	s := New(method.Even(g.Graph, g.K, 0.03), g.Parts, 0)
	if s.Jet(t.Context(), JetRound{Temperature: 1.5, Patience: 3}, Budget{Credit: 1e9}); s.cost != 40 {
		t.Errorf("the cut went from 40 to %d", s.cost)
	}
}

// oneStep runs Jet's first step without restoring the bounds.
func oneStep(s *State, temperature float64) (moved int) {
	j := newJet(s, temperature)
	return j.step(0)
}

// Both ends of the only edge gain by crossing over, but not if both do.
func TestTheAfterburnerStopsNeighboursFromTradingPlaces(t *testing.T) {
	s := New(method.Even(graphtest.Edges(4, 0, 1), 2, 1), []int32{0, 1, 0, 1}, 0)
	if moved := oneStep(s, 0); moved != 1 || s.cost != 0 {
		t.Errorf("%d vertices moved, and the cut is %d", moved, s.cost)
	}
}

// The middle of a path gains nothing either way, and would go back and forth.
func TestAVertexThatMovedSitsOutAStep(t *testing.T) {
	p := method.Even(graphtest.Path(3), 2, 1)
	p.Fixed = []int32{0, method.Free, 1}
	j := newJet(New(p, []int32{0, 0, 1}, 0), 0)
	if first, second := j.step(0), j.step(1); first != 1 || second != 0 {
		t.Errorf("the steps moved %d and %d vertices", first, second)
	}
}

// Each vertex of the fringe has 5 edges into a dense core, whose part is full.
func TestTheFringeDoesNotRushIntoAFullCore(t *testing.T) {
	const core = 200
	draws, parts := random.New(1), make([]int32, 2*core)
	var ends []int32
	for v := range int32(core) {
		for range 5 {
			ends = append(ends, core+v, int32(draws.Below(core)))
		}
		for range 6 {
			ends = append(ends, v, int32(draws.Below(core)))
		}
		parts[core+v] = 1
	}
	s := New(method.Even(graphtest.Edges(2*core, ends...), 2, 0), parts, 0)
	if moved := oneStep(s, 0); moved > core/4 {
		t.Errorf("%d vertices moved", moved)
	}
}

func TestTheAfterburnerOfAnObjectiveKeepsOnlyTheMovesThatGainInTurn(t *testing.T) {
	p := method.Even(graphtest.Edges(4, 0, 1), 2, 1).ForVolume()
	for _, p.Fixed = range [][]int32{nil, {0, method.Free, 0, 1}} {
		s := New(p, []int32{0, 1, 0, 1}, 0)
		if moved := oneStep(s, 0); moved != 1 || s.cost != 0 {
			t.Errorf("with the pins %v, %d vertices moved, and the cost is %d", p.Fixed, moved, s.cost)
		}
	}
}
