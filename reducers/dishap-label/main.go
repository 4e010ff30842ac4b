// Dishap-label is one Boruvka round of DisHAP, over several jobs. In the first, each cluster
// picks its most similar neighbour, and the picks within the range are granted under the cap.
// In the others, a tree whose best pick leads to a ghost takes that ghost's label.
//
//	reads:   graph, weights, picks, labels, ghost-labels, ghost-sizes, ghost-scores
//	writes:  picks, labels, ghost-labels, ghost-sizes, ghost-scores
//	reports: changed, cluster-sizes
package main

import (
	"cmp"
	_ "embed"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method/coarsen"
	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/clustering"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/stage"
)

//go:embed main.go
var source string

func main() { clustering.Stage(source, run) }

func run(t *stage.Task, c *clustering.Round, s protocol.Labelling) {
	if s.Round == 0 {
		linkage, err := dishap.LinkageNamed(s.Linkage)
		t.In.Fail(err)
		pick(t, c, dishap.Level{Linkage: linkage, Cap: s.Cap, Seed: t.Seed})
		return
	}
	stored := t.In.Table(protocol.Picks)
	ghosts, ranks := block.ReadList[int32](stored), append(block.ReadList[int64](stored), make([]int64, len(c.IDs)-c.Own())...)
	for u, row := range c.Ghosts(t.In.Table(protocol.GhostScores)) {
		ranks[u] = row.Int()
	}
	for v, u := range ghosts {
		// Of two trees that pick each other, the one with the higher label follows.
		if u >= 0 && (ranks[u] != ranks[v] || c.Labels[c.Clusters[u]] < c.Labels[c.Clusters[v]]) {
			c.Clusters[v] = c.Clusters[u]
		}
	}
}

// pick stores for each vertex the ghost that its tree would join, or -1, and that pick's rank.
func pick(t *stage.Task, c *clustering.Round, level dishap.Level) {
	picks, targets, order := make([]dishap.Pick, c.Own()), make([]int32, c.Own()), coarsen.Singletons(c.Own())
	for v := range picks {
		picks[v].From = c.IDs[v]
		neighbours, joined := c.Graph.Arcs(int32(v))
		for i, u := range neighbours {
			if level.Consider(&picks[v], c.IDs[u], joined.At(i), c.Sizes[v], c.Sizes[u]); picks[v].To == c.IDs[u] {
				targets[v] = u
			}
		}
	}
	slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(picks[v].Rank, picks[u].Rank) })
	forest := dishap.NewForest(slices.Clone(c.Sizes[:c.Own()]))
	for _, v := range order {
		if picks[v].Rank != 0 && int(targets[v]) < c.Own() {
			forest.Join(v, targets[v], level.Cap)
		}
	}
	ghosts, ranks := slices.Repeat([]int32{-1}, c.Own()), make([]int64, c.Own())
	for _, v := range order {
		root, _, _ := forest.Locate(v)
		if c.Clusters[v] = root; picks[v].Rank != 0 && int(targets[v]) >= c.Own() && ghosts[root] < 0 {
			ghosts[root], ranks[root] = targets[v], picks[v].Rank
		}
	}
	for v, root := range c.Clusters[:c.Own()] {
		ghosts[v], ranks[v] = ghosts[root], ranks[root]
	}
	stage.Store(t, protocol.Picks, ghosts)
	stage.Store(t, protocol.Picks, ranks)
	c.Publish(t.Out.Table(protocol.GhostScores), func(v int32, row *block.Writer) { row.Int(ranks[v]) })
}
