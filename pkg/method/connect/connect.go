// Package connect makes every part connected, and then brings the parts within their
// bounds by moves that keep them so. In a graph of several components, a part counts
// as connected if it holds at most one piece of each.
//
// The problem is NP-hard, so the search has a bounded effort.
//
// It serves Sunder's own binaries and is not a stable API.
package connect

import (
	"context"
	"math"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/measure/pieces"
	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/balance"
)

// Holds reports whether every part is connected.
func Holds(p method.Problem, parts []int32) bool { return Stray(p, parts) == method.Free }

// Stray returns a vertex that is cut off from the rest of its part, or method.Free.
func Stray(p method.Problem, parts []int32) int32 {
	survey := pieces.Of(p.Graph, parts, p.K(), p.Threads)
	if slices.Max(survey.Pieces) <= 1 {
		return method.Free
	}
	sizes := survey.Sizes()
	strays := survey.Strays(parts, pieces.Components(p.Graph), func(root int32) float64 { return float64(sizes[root]) })
	return append(strays, method.Free)[0]
}

// Repair is a brief Solve, for a level that refinement follows. It also aims at soft
// floors. Parts may stay outside their bounds, and apart where pins keep them so.
func Repair(ctx context.Context, p method.Problem, parts []int32) {
	const passes = 40
	if joinPieces(p, parts) != method.Free {
		return
	}
	if rebalance(ctx, p.Promised(), parts, effortOf(p, passes)) && p.SoftFloors {
		rebalance(ctx, p, parts, effortOf(p, passes/4))
	}
}

// Solve changes parts until each is connected, within its bounds and not empty, or
// returns an error that names the obstacle. p must have no soft floors.
func Solve(ctx context.Context, p method.Problem, parts []int32) error {
	const passes, leastEffort, mostEffort = 3000, 1 << 18, 1 << 30
	apart := joinPieces(p, parts)
	if apart == method.Free && rebalance(ctx, p, parts, min(leastEffort+effortOf(p, passes), max(mostEffort, effortOf(p, 40)))) || tryAll(p, parts) {
		return nil
	}
	loads := balance.LoadsOf(p.Graph, parts, p.K())
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case apart != method.Free:
		return fault.New("found no path that joins %s to the other vertices fixed to part %d; fix fewer, or drop --connected", p.Describe(apart), parts[apart])
	case p.Track(parts).Within():
		return fault.New("found no way to give each of %d connected parts a vertex; ask for fewer parts, or drop --connected", p.K())
	}
	return fault.New("with --connected, %w", p.Unpackable(loads))
}

// effortOf is the work of that many passes over the graph.
func effortOf(p method.Problem, passes int) int {
	return passes * (p.Graph.Vertices() + p.Graph.ArcCount())
}

// tryAll looks at every partition of a problem that has few, where a search for one
// path or branch at a time can miss the only solution.
func tryAll(p method.Problem, parts []int32) bool {
	const mostPartitions = 1 << 16
	if math.Pow(float64(p.K()), float64(len(parts))) > mostPartitions {
		return false
	}
	try, found := make([]int32, len(parts)), false
	var assign func(v int32)
	assign = func(v int32) {
		if int(v) == len(try) {
			if p.Track(try).Within() && (!found || p.Moves(try) < p.Moves(parts)) && !slices.Contains(countVertices(try, p.K()), 0) && Holds(p, try) {
				found = true
				copy(parts, try)
			}
			return
		}
		for try[v] = 0; int(try[v]) < p.K(); try[v]++ {
			if !p.Pinned(v) || p.Fixed[v] == try[v] {
				assign(v + 1)
			}
		}
	}
	assign(0)
	return found
}

func countVertices(parts []int32, k int) []int32 {
	counts := make([]int32, k)
	for _, part := range parts {
		counts[part]++
	}
	return counts
}
