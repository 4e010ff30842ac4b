package msp

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph/generate"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
)

func TestAVoteIsTheSendersShareOverItsWeight(t *testing.T) {
	// An edge of weight 2, from a vertex of weight 4 whose edges weigh 8.
	if got, want := Vote(Influence(8, 4), 2), int64(voteUnit/16+1); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
	if Vote(Influence(1<<50, 1<<50), 1) != 1 || Vote(Influence(0, 0), 0) != 0 {
		t.Error("a vote should be positive exactly if its edge's weight is")
	}
}

func TestChoice(t *testing.T) {
	type offer struct {
		cluster, votes int64
		hasRoom        bool
	}
	const own = 1
	for name, c := range map[string]struct {
		offers            []offer
		winner, favourite int64
		alone             bool
	}{
		"most votes":       {[]offer{{1, 2, true}, {2, 3, true}, {3, 1, true}}, 2, 2, false},
		"a tie stays":      {[]offer{{2, 3, true}, {1, 3, false}}, own, own, false},
		"the best is full": {[]offer{{2, 9, false}, {3, 1, true}}, 3, 2, false},
		"all are full":     {[]offer{{2, 9, false}, {3, 1, false}}, own, 2, true},
		"no votes":         {nil, own, NoCluster, true},
	} {
		choice := NewChoice(7, own)
		for _, o := range c.offers {
			choice.Offer(o.cluster, o.votes, o.hasRoom)
		}
		if favourite, alone := choice.Alone(); choice.Winner() != c.winner || favourite != c.favourite || alone != c.alone {
			t.Errorf("%s: got the winner %d, the favourite %d, lonely %v", name, choice.Winner(), favourite, alone)
		}
	}
}

func TestTheEndsOfAnEdgeStopSwapping(t *testing.T) {
	const pairs = 500
	var ends []int32
	for v := range int32(2 * pairs) {
		ends = append(ends, v)
	}
	labels := propagate(t.Context(), graphtest.Edges(2*pairs, ends...), coarsen.Rules{Caps: []int64{2}, Seed: 1, Threads: 2})
	if clusters := coarsen.Number(labels); clusters > pairs*11/10 {
		t.Errorf("%d lone edges gave %d clusters", pairs, clusters)
	}
}

func TestPropagationKeepsTheCap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 60)
		if rapid.Bool().Draw(t, "star") {
			g = graphtest.Star(2 * fewArcs)
		}
		rules := coarsen.Rules{Caps: []int64{rapid.Int64Range(1, 9).Draw(t, "cap")}, Seed: rapid.Uint64().Draw(t, "seed"), Threads: 2}
		sizes := make([]int64, g.Vertices())
		for _, label := range propagate(t.Context(), g, rules) {
			if sizes[label]++; sizes[label] > rules.Caps[0] {
				t.Fatalf("cluster %d is above the cap", label)
			}
		}
	})
}

func cutOf(t *testing.T, p method.Problem) measure.Quality {
	t.Helper()
	parts, err := Partition(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	quality, err := measure.Partition(p.Graph, parts, p.K(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return quality
}

func TestAChainOfCliquesIsCutAtItsLinks(t *testing.T) {
	if got := cutOf(t, method.Even(graphtest.Cliques(120, 6), 3, 0.03)); got.Cut != 2 {
		t.Errorf("cut %v edges, want 2", got.Cut)
	}
}

func TestASmallWorldGivesThePapersCutOnAnyThreads(t *testing.T) {
	model, err := generate.SmallWorld{Vertices: 20_000, Degree: 10, Shortcuts: 0.1}.Model(1)
	if err != nil {
		t.Fatal(err)
	}
	g, err := model.Scrambled(1).Graph(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	p := method.Even(g, 4, 0.01)
	alone := cutOf(t, p)
	if p.Threads = 3; cutOf(t, p) != alone || alone.CutFraction > 0.075 {
		t.Errorf("got %+v on one thread and %+v on three", alone, cutOf(t, p))
	}
}

type phases struct {
	progress.Watcher
	last string
}

func (p *phases) Phase(name string) { p.last = name }

// Once the hub's cluster is full, only grouping its leaves shrinks a star.
func TestAStarShrinks(t *testing.T) {
	var seen phases
	var top int
	_, err := Attempt(progress.Watched(t.Context(), &seen), method.Even(graphtest.Star(3999), 4, 0.03), 4000)
	if _, failure := fmt.Sscanf(seen.last, "cutting the top graph, %d", &top); err != nil || failure != nil || top > 500 {
		t.Errorf("the last phase was %q; %v", seen.last, err)
	}
}
