package generate

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graph"
)

type family interface{ Model(uint64) (Model, error) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func endsOf(m Model, threads int) (all []int) {
	must(0, m.Stream(context.Background(), threads, func(ends []int) error {
		all = append(all, ends...)
		return nil
	}))
	return all
}

func graphOf(f family) *graph.Graph { return must(must(f.Model(1)).Graph(context.Background(), 2)) }

func TestSmallCases(t *testing.T) {
	for f, want := range map[family][]int{
		Grid{Vertices: 5, Dimensions: 2}:   {0, 1, 1, 2, 0, 3, 3, 4, 1, 4},
		Grid{Vertices: 5, Dimensions: 3}:   {0, 1, 0, 2, 2, 3, 1, 3, 0, 4},
		Grid{Vertices: 3, Dimensions: 1}:   {0, 1, 1, 2},
		SmallWorld{Vertices: 4, Degree: 2}: {0, 1, 1, 2, 2, 3, 3, 0},
		// In a ring of four, both ends of a diagonal draw it, and it comes out once.
		SmallWorld{Vertices: 4, Degree: 2, Shortcuts: 1}: {0, 1, 0, 2, 1, 2, 1, 3, 2, 3, 3, 0},
	} {
		if got := endsOf(must(f.Model(1)), 1); !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", f, got, want)
		}
	}
}

func TestEveryVertexHasAnEdgeAndNoneALoop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(3, 200).Draw(t, "vertices")
		degree := 2 * rapid.IntRange(1, min((n-1)/2, 6)).Draw(t, "half degree")
		share := rapid.Float64Range(0, 1).Draw(t, "share")
		right := rapid.IntRange(1, n/2).Draw(t, "right")
		seed, scramble := rapid.Uint64().Draw(t, "seed"), rapid.Bool().Draw(t, "scramble")
		for _, f := range []family{
			SmallWorld{n, degree, share, false}, SmallWorld{n, degree, share, true}, Preferential{n, degree, share},
			RMAT{n, degree, 0.57, 0.19, 0.19}, Grid{n, 1 + degree%3}, Bipartite{n, right, degree, 2.2, min(right, 3), share},
		} {
			m := must(f.Model(seed))
			if scramble {
				m = m.Scrambled(seed)
			}
			ends, g := endsOf(m, 1), must(m.Graph(context.Background(), 1))
			if _, repeats := f.(RMAT); !repeats && g.Edges() != int64(len(ends)/2) {
				t.Fatalf("%+v: %d edges, of which %d are distinct", f, len(ends)/2, g.Edges())
			}
			for i := 0; i < len(ends); i += 2 {
				if ends[i] == ends[i+1] {
					t.Fatalf("%+v: a loop at %d", f, ends[i])
				}
			}
			for v := range int32(n) {
				if g.Degree(v) == 0 {
					t.Fatalf("%+v: vertex %d has no edge", f, v)
				}
			}
		}
	})
}

func TestOnlyTheSeedMatters(t *testing.T) {
	f := SmallWorld{Vertices: 40_000, Degree: 10, Shortcuts: 0.1}
	want := endsOf(must(f.Model(1)), 1)
	if !slices.Equal(endsOf(must(f.Model(1)), 3), want) {
		t.Error("three threads give other edges than one")
	}
	if slices.Equal(endsOf(must(f.Model(2)), 1), want) {
		t.Error("another seed gives the same edges")
	}
	if perVertex := float64(len(want)) / 2 / 40_000; math.Abs(perVertex-5.5) > 0.02 {
		t.Errorf("%.3f edges a vertex, want 5.5", perVertex)
	}
}

func TestPreferentialDegreesFollowTheCubicLaw(t *testing.T) {
	// With m links a vertex, a share of m(m+1)/(d(d+1)) has degree d or more.
	g := graphOf(Preferential{Vertices: 50_000, Degree: 10})
	for _, d := range []int{10, 20, 40} {
		var count float64
		for v := range int32(g.Vertices()) {
			count += float64(atLeast(g.Degree(v), d))
		}
		if want := 50_000 * 30 / float64(d*(d+1)); math.Abs(count/want-1) > 0.1 {
			t.Errorf("%.0f vertices have degree %d or more, want about %.0f", count, d, want)
		}
	}
}

func TestTrianglesClose(t *testing.T) {
	inTriangle := func(triangles float64) (count int) {
		g := graphOf(Preferential{Vertices: 5000, Degree: 4, Triangles: triangles})
		for v := range int32(5000) {
			if older := g.Neighbours(v); len(older) > 1 && older[1] < v && slices.Contains(g.Neighbours(older[1]), older[0]) {
				count++
			}
		}
		return count
	}
	if none, half := inTriangle(0), inTriangle(0.5); none > 250 || half < 2350 || half > 2700 {
		t.Errorf("of 5000 vertices, %d close a triangle at 0 and %d at 0.5", none, half)
	}
}

func TestRMATFillsItsQuadrants(t *testing.T) {
	ends := endsOf(must(RMAT{Vertices: 1001, Degree: 200, A: 0.5, B: 0.3, C: 0.15}.Model(1)), 1)
	var shares [4]float64
	for i := 0; i < len(ends); i += 2 {
		shares[2*atLeast(ends[i], 501)+atLeast(ends[i+1], 501)] += 2 / float64(len(ends))
	}
	for quadrant, want := range []float64{0.5, 0.3, 0.15, 0.05} {
		if math.Abs(shares[quadrant]-want) > 0.01 {
			t.Errorf("quadrant %d has a share of %.3f, want %v", quadrant, shares[quadrant], want)
		}
	}
}

func TestBipartiteKeepsItsSidesAndCommunities(t *testing.T) {
	ends := endsOf(must(Bipartite{Vertices: 4000, Right: 1000, Degree: 6, Exponent: 3, Communities: 10}.Model(1)), 1)
	for i := 0; i < len(ends); i += 2 {
		if left, right := ends[i], ends[i+1]; left >= 3000 || right < 3000 || left%10 != right%10 {
			t.Fatalf("an edge from %d to %d", left, right)
		}
	}
}

func TestImpossibleParameters(t *testing.T) {
	for _, f := range []family{
		Grid{1, 2}, Grid{9, 4}, SmallWorld{Vertices: 10, Degree: 10}, SmallWorld{Vertices: 10, Degree: 3},
		Preferential{10, 2, math.NaN()}, RMAT{10, 2, 0.5, 0.3, 0.2}, Bipartite{10, 6, 2, 3, 1, 0},
	} {
		if _, err := f.Model(1); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%+v: got %v, want a refusal", f, err)
		}
	}
}
