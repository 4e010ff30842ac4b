package dishap

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/method/hashing"
	"github.com/sunder-graph/sunder/pkg/method/links"
)

func TestSlicesMeetInPairs(t *testing.T) {
	pairing, sums := Pairing{K: 4, Slices: 5, Seed: 1}, links.New(4)
	sums.Add(1, 2)
	sums.Add(2, 1)
	sums.Add(3, 5)
	var met []int64
	for slice := range int64(5) {
		if got, want := pairing.Bid(7, 1, slice, sums), (Bid{SlicePair{1, 3, slice}, 1, 3, 3}); got != want {
			t.Errorf("from part 1 the bid is %v, want %v", got, want)
		}
		back := pairing.Bid(7, 3, slice, sums)
		if met = append(met, back.SlicePair.Slice); back != (Bid{SlicePair{1, 3, back.SlicePair.Slice}, 3, 1, -3}) {
			t.Errorf("from part 3 the bid is %v", back)
		}
	}
	if slices.Sort(met); !slices.Equal(met, []int64{0, 1, 2, 3, 4}) {
		t.Errorf("the slices of part 3 meet the slices %v of part 1", met)
	}
}

func TestTrade(t *testing.T) {
	// Vertices 0 and 1 are in part 0, and 2 and 3 in part 1.
	for _, c := range []struct {
		name        string
		ends        []int32
		gains, room []int64
		want        []Move
	}{
		{"single moves while there is room", nil, []int64{5, 3, -9, -9}, []int64{0, 1}, []Move{{5, 0, None}}},
		{"a swap with a loser", nil, []int64{5, 1, -2, -1}, []int64{0, 0}, []Move{{4, 0, 3}}},
		{"an edge between the two stays cut", []int32{0, 2}, []int64{1, -9, 1, -9}, []int64{0, 0}, nil},
		{"a neighbour follows", []int32{0, 1}, []int64{5, -1, -9, -9}, []int64{0, 2}, []Move{{5, 0, None}, {1, 1, None}}},
	} {
		var bids []Bid
		for v, gain := range c.gains {
			bids = append(bids, Bid{From: int32(v / 2), To: int32(1 - v/2), Gain: gain})
		}
		if got := (Pairing{K: 2, Slices: 1}).Trade(graphtest.Edges(4, c.ends...), bids, balance.Loads{c.room}); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestTheGainsOfOneSlicePairAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := method.Even(graphtest.Draw(t, 60), 2, 0.2)
		parts := hashing.Partition(p)
		r, cut := newRound(p, Pairing{K: 2, Slices: 1}, parts, make([]int32, len(parts)))
		for _, move := range r.pairing.Trade(p.Graph, r.bids, balance.Loads{{3, 0}}) {
			if parts[move.First] ^= 1; move.Second != None {
				parts[move.Second] ^= 1
			}
			if cut -= move.Gain; move.Gain <= 0 || cut != tally.Of(p.Graph, parts, 2, 1).TotalCut() {
				t.Fatalf("%v does not leave a cut of %d", move, cut)
			}
		}
	})
}

func TestHistory(t *testing.T) {
	var h History
	for _, c := range []struct {
		cut           int64
		kept, settled bool
	}{{1000, true, false}, {800, true, false}, {800, false, false}, {796, true, true}} {
		if kept := h.Record(c.cut); kept != c.kept || h.Settled() != c.settled {
			t.Errorf("%+v: the history is %v", c, h)
		}
	}
}

func TestCutsBetweenCliques(t *testing.T) {
	g := graphtest.Cliques(4, 16)
	for _, linkage := range []Linkage{Single, Complete, Average} {
		parts, err := Partition(t.Context(), method.Even(g, 4, 0), linkage)
		if err != nil || tally.Of(g, parts, 4, 1).TotalCut() != 3 {
			t.Errorf("%s linkage gives %v, %v", linkageNames[linkage], parts, err)
		}
	}
}
