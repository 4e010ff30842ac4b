package partition_test

import (
	"slices"
	"testing"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graph/graphtest"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method/balance"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// solve also checks the result against every constraint.
func solve(t *testing.T, g *graph.Graph, o partition.Options) ([]int32, measure.Quality) {
	t.Helper()
	parts, err := partition.Graph(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	mustMeet(t, g, o, parts)
	quality, _ := measure.Partition(g, parts, o.K, 1)
	return parts, quality
}

// 19 communities fill 19 of 20 parts, and the least cut leaves the last all but empty.
func TestNoPartIsStarvedUnlessTheFloorIsOff(t *testing.T) {
	g, o := graphtest.Communities(19, 10), partition.Defaults(20)
	o.Imbalance = 0.06
	smallest := func(minShare *float64) int64 {
		o.MinShare = minShare
		parts, quality := solve(t, g.Graph, o)
		if ratio := quality.Cut / float64(g.Cut()); ratio > 1.3 {
			t.Errorf("the cut is %.2f of the planted one", ratio)
		}
		return slices.Min(balance.LoadsOf(g.Graph, parts, o.K)[0])
	}
	if off, aimed, promised := smallest(new(0.0)), smallest(nil), smallest(new(0.95)); off >= 133 || aimed < 133 || promised < 180 {
		t.Errorf("of a share of 190 the smallest part has %d with no floor, %d by default and %d at 0.95", off, aimed, promised)
	}
}

func TestANewPartIsFilledAsFarAsTheMovesAllow(t *testing.T) {
	g, o := graphtest.Communities(19, 10), partition.Defaults(20)
	o.Imbalance, o.From = 0.06, g.Parts
	for maxMoves, least := range map[float64]int64{0.01: 20, 0.1: 133} {
		o.MaxMoves = maxMoves
		if parts, _ := solve(t, g.Graph, o); balance.LoadsOf(g.Graph, parts, o.K)[0][19] < least {
			t.Errorf("with %v of the moves, the loads are %v", maxMoves, balance.LoadsOf(g.Graph, parts, o.K))
		}
	}
}

func TestEvenLoadCostsLittleCut(t *testing.T) {
	g, o := skewed(4000, 4), partition.Defaults(16)
	_, plain := solve(t, g, o)
	o.EdgeImbalance = new(0.05)
	if _, even := solve(t, g, o); plain.EdgeImbalance < 0.2 || even.Cut > 1.06*plain.Cut {
		t.Errorf("went from %+v to %+v", plain, even)
	}
}

func TestTheVolumeObjectiveLowersTheVolume(t *testing.T) {
	g, o := skewed(2000, 4), partition.Defaults(8)
	_, byCut := solve(t, g, o)
	o.Objective, o.Threads = "volume", 1
	one, byVolume := solve(t, g, o)
	if ratio := float64(byVolume.CommunicationVolume) / float64(byCut.CommunicationVolume); ratio > 0.97 {
		t.Errorf("it leaves %.3f of the volume", ratio)
	}
	o.Threads = 3
	if three, _ := solve(t, g, o); !slices.Equal(one, three) {
		t.Error("1 and 3 threads differ")
	}
}

// The best mapping of 4 x 4 tiles gives each rack a quarter: two lines of 40 edges
// run between the racks, and four inside them.
func TestAHierarchyKeepsNeighboursInOneRack(t *testing.T) {
	g, o := graphtest.Tiles(4, 10).Graph, partition.Defaults(16)
	o.Hierarchy, o.Distances = []int{4, 4}, []float64{10, 1}
	parts, _ := solve(t, g, o)
	f, _ := measure.FitnessOf(g, parts, o.K, 1, measure.Machines{Hierarchy: o.Hierarchy, Distances: o.Distances})
	if best := 80*10 + 160.0; *f.MappingCost > 1.05*best {
		t.Errorf("the cost is %v, and the best is %v", *f.MappingCost, best)
	}
}

// A random tree with a few more edges is like a power grid: most vertices hold up a branch.
func TestConnectedPartsOfANetworkThatIsNearlyATree(t *testing.T) {
	const n = 3000
	draws := random.New(1)
	var ends []int32
	for v := 1; v < n; v++ {
		if ends = append(ends, int32(v), int32(v-1-draws.Below(min(v, 60)))); v%4 == 0 {
			ends = append(ends, int32(v), int32(v-1-draws.Below(min(v, 60))))
		}
	}
	g, o := graphtest.Edges(n+50, ends...), partition.Defaults(24)
	free, byCut := solve(t, g, o)
	if o.Connected = true; meets(g, o, free) {
		t.Fatal("the parts are connected without the option")
	}
	if _, connected := solve(t, g, o); connected.Cut > 1.1*byCut.Cut {
		t.Errorf("the cut went from %v to %v", byCut.Cut, connected.Cut)
	}
}

// Hashed parts of a mesh are in hundreds of pieces, and two pins of a part lie far apart.
func TestConnectedPartsFromAPoorStartWithPins(t *testing.T) {
	g, o := graphtest.Grid(30, 30), partition.Defaults(5)
	o.Algorithm = "hash"
	from, _ := partition.Graph(t.Context(), g, o)
	o.Algorithm, o.Connected, o.From, o.MinShare = "", true, from, new(0.95)
	o.Fixed = slices.Repeat([]int32{partition.Free}, 900)
	o.Fixed[0], o.Fixed[899], o.Fixed[29] = 1, 1, 2
	solve(t, g, o)
}
