package vertexcut

import (
	"cmp"
	"context"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/refined"
)

// placeFavourites runs an algorithm that gives parts to favourite vertices. A node
// is a run of one vertex's arcs: all of them, or a single one if the vertex is split.
func placeFavourites(ctx context.Context, g *graph.Graph, left int, o Options, parts []int32) {
	offsets, firstNet, nets := g.Offsets[:left+1], left, g.Vertices()-left
	if o.Favourite == Right {
		offsets, firstNet, nets = g.Offsets[left:], 0, left
	}
	firstArc, limit := offsets[0], o.Limit(g.Edges())
	h := hyper.New(rebased(offsets, g.Targets, int32(firstNet)), nets)
	h, _ = split(h, nil, func(v int) bool { return h.Weights[v] > limit })

	var nodeParts []int32
	if o.Algorithm == Refined {
		nodeParts = refined.Place(ctx, h, o.K, limit, o.Seed, o.Threads)
	} else {
		p := hyper.NewPlacement(h, o.K, limit, nil)
		if o.Algorithm == Aweto {
			placeByAweto(ctx, p, o.Seed, int64(firstNet))
		} else {
			p.Stream(ctx, nil)
		}
		nodeParts = p.Parts
	}
	if h, nodeParts = placeLeftovers(ctx, h, nodeParts, o.K, limit); ctx.Err() != nil {
		return
	}
	for arc := range parts {
		parts[arc] = unset
	}
	for v, part := range nodeParts {
		for arc := h.Nets.Offsets[v]; arc < h.Nets.Offsets[v+1]; arc++ {
			parts[firstArc+arc] = part
		}
	}
	mirror(g, parts, o.Threads)
}

// rebased copies the lists of one side, without the empty ones, so that both
// arcs and nets count from 0.
func rebased(offsets []int64, targets []int32, firstNet int32) hyper.Lists {
	lists := hyper.Lists{Offsets: slices.Compact(slices.Clone(offsets)), Items: targets[offsets[0]:offsets[len(offsets)-1]]}
	for i := range lists.Offsets {
		lists.Offsets[i] -= offsets[0]
	}
	if firstNet > 0 {
		lists.Items = slices.Clone(lists.Items)
		for i := range lists.Items {
			lists.Items[i] -= firstNet
		}
	}
	return lists
}

// split makes a node of each edge of the chosen nodes. Those inherit their parts,
// unless parts is nil.
func split(h *hyper.Hypergraph, parts []int32, chosen func(v int) bool) (*hyper.Hypergraph, []int32) {
	first := 0
	for first < h.Nodes() && !chosen(first) {
		first++
	}
	if first == h.Nodes() {
		return h, parts
	}
	var offsets []int64
	var inherited []int32
	for v, weight := range h.Weights {
		if !chosen(v) {
			weight = 1
		}
		for i := range weight {
			offsets = append(offsets, h.Nets.Offsets[v]+i)
			if parts != nil {
				inherited = append(inherited, parts[v])
			}
		}
	}
	offsets = append(offsets, int64(len(h.Nets.Items)))
	return hyper.New(hyper.Lists{Offsets: offsets, Items: h.Nets.Items}, len(h.Sizes)), inherited
}

// placeLeftovers splits the nodes that found no room, whose single edges always
// do, and then sees to it that no part is empty.
func placeLeftovers(ctx context.Context, h *hyper.Hypergraph, parts []int32, k int, limit int64) (*hyper.Hypergraph, []int32) {
	if ctx.Err() == nil && slices.Contains(parts, hyper.Unplaced) {
		progress.Note(ctx, "some favourite vertices found no part with room, and were split; a larger --imbalance avoids that")
		h, parts = split(h, parts, func(v int) bool { return parts[v] == hyper.Unplaced })
		hyper.NewPlacement(h, k, limit, parts).Stream(ctx, nil)
	}
	if ctx.Err() != nil {
		return h, parts
	}
	if h.Nodes() < k {
		chosen := heaviestFor(h.Weights, int64(k-h.Nodes()))
		h, parts = split(h, parts, func(v int) bool { return chosen[v] })
	}
	fillEmptyParts(h.Weights, parts, k)
	return h, parts
}

// heaviestFor marks the fewest nodes whose splitting makes that many more.
func heaviestFor(weights []int64, more int64) []bool {
	chosen, byWeight := make([]bool, len(weights)), coarsen.Singletons(len(weights))
	slices.SortStableFunc(byWeight, func(a, b int32) int { return cmp.Compare(weights[b], weights[a]) })
	for ; more > 0; byWeight = byWeight[1:] {
		chosen[byWeight[0]], more = true, more-(weights[byWeight[0]]-1)
	}
	return chosen
}

// fillEmptyParts gives each empty part the lightest item that another can spare.
// Unset items do not count, and k others or more must exist.
func fillEmptyParts(weights graph.Weights, parts []int32, k int) {
	counts := make([]int, k)
	for _, part := range parts {
		if part != unset {
			counts[part]++
		}
	}
	if !slices.Contains(counts, 0) {
		return
	}
	var spare []int
	for item, part := range parts {
		if part != unset {
			spare = append(spare, item)
		}
	}
	slices.SortStableFunc(spare, func(a, b int) int { return cmp.Compare(weights.At(a), weights.At(b)) })
	for part := range counts {
		for ; counts[part] == 0; spare = spare[1:] {
			if item := spare[0]; counts[parts[item]] > 1 {
				counts[parts[item]]--
				parts[item], counts[part] = int32(part), 1
			}
		}
	}
}
