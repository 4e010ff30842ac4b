// Edges-settle gives each of a range's edges its part: its favourite end's, the one that
// hdrf-stream chose, or a hash. If the driver has found parts too full or empty, it runs again
// with a quota for each range, and moves edges until those hold.
//
//	reads:   graph, and arc-parts or the level's parts
//	writes:  edge-parts
//	reports: edge-loads
package main

import (
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/queue"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/scaleout/assignment"
	"github.com/sunder-graph/sunder/pkg/scaleout/edgeparts"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/ranges"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { stage.Ranger(source, run) }

type edge struct{ a, b, part int32 }

func run(t *stage.Task, r *ranges.Range, s protocol.Settling) error {
	edges, bundles := wanted(t, r, s)
	loads := make([]int64, t.K+1)
	for _, e := range edges {
		loads[e.part]++
	}
	if quota, found := s.Quotas[r.Index]; found {
		enforce(quota, bundles, loads)
	}
	t.Report(protocol.EdgeLoads, append([]int64{int64(r.Index)}, loads...)...)
	sender := edgeparts.NewSender(r.Layout, t.Out)
	for _, e := range edges {
		sender.Send(r.IDs[e.a], r.IDs[e.b], e.part)
	}
	sender.Flush()
	return nil
}

// wanted lists the range's edges, and the same again in bundles that should stay in one part.
func wanted(t *stage.Task, r *ranges.Range, s protocol.Settling) (edges []edge, bundles [][]edge) {
	if t.Favourites != nil {
		parts, all := assignment.Read(t, r), r.AllArcs()
		edges = make([]edge, 0, len(all.Targets))
		for v, id := range r.IDs {
			if first := len(edges); t.IsFavourite(id) && all.Degree(int32(v)) > 0 {
				for _, u := range all.Neighbours(int32(v)) {
					edges = append(edges, edge{int32(v), u, parts[v]})
				}
				bundles = append(bundles, edges[first:])
			}
		}
		return edges, bundles
	}
	streamed := stage.Stored[int32](t, protocol.ArcParts)
	hasher := vertexcut.NewHasher(vertexcut.Options{K: t.K, Algorithm: s.Algorithm, Favourite: s.Favourite, Seed: t.RunSeed})
	for v, arc := range r.Edges() {
		if u := r.Graph.Targets[arc]; streamed != nil {
			edges = append(edges, edge{v, u, streamed[arc]})
		} else {
			edges = append(edges, edge{v, u, hasher.Part(r.IDs[v], r.IDs[u])})
		}
	}
	return edges, [][]edge{edges}
}

// enforce moves bundles whole where they fit: first those without a part, the heaviest
// first, and then the lightest of each overfull part. It splits as few as it must.
func enforce(quota protocol.Quota, bundles [][]edge, loads []int64) {
	unplaced, limits, rooms := int32(len(quota.Limits)), slices.Concat(quota.Limits, []int64{0}), queue.New(len(quota.Limits))
	move := func(edges []edge, to int32) {
		for i := range edges {
			loads[edges[i].part]--
			edges[i].part = to
		}
		loads[to] += int64(len(edges))
	}
	rank := func(bundle []edge) int {
		if bundle[0].part == unplaced {
			return -len(bundle)
		}
		return len(bundle)
	}
	bundles = slices.DeleteFunc(bundles, func(bundle []edge) bool { return len(bundle) == 0 })
	slices.SortStableFunc(bundles, func(a, b []edge) int { return rank(a) - rank(b) })
	for _, fill := range quota.Fills {
		for _, bundle := range bundles {
			if at := slices.IndexFunc(bundle, func(e edge) bool { return e.part == fill[0] }); at >= 0 {
				move(bundle[at:at+1], fill[1])
				break
			}
		}
	}
	for part := range unplaced {
		rooms.Set(part, float64(limits[part]-loads[part]))
	}
	for _, bundle := range bundles {
		to, from := int32(0), bundle[0].part
		if to, _ = rooms.Top(); loads[from] > limits[from] && loads[to]+int64(len(bundle)) <= limits[to] && isWhole(bundle) {
			move(bundle, to)
		}
		for i := range bundle {
			if from := bundle[i].part; loads[from] > limits[from] {
				if loads[to] >= limits[to] {
					rooms.Set(to, 0)
					to, _ = rooms.Top()
				}
				move(bundle[i:i+1], to)
			}
		}
		rooms.Set(to, float64(limits[to]-loads[to]))
	}
}

func isWhole(bundle []edge) bool {
	return !slices.ContainsFunc(bundle, func(e edge) bool { return e.part != bundle[0].part })
}
