// Graph-contract turns arcs between vertices into arcs between their clusters,
// merging what it can, for graph-adjacency. With 7 and 8 in cluster 0, and 9 and
// 10 in cluster 1:
//
//	in:  7	8 9 10
//	out: 000000	0>0 0>1:2
//
// Setting: merge (sum, max or min of weights).
// Side files: clusters (by vertex), ranges (where each reducer's clusters start).
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	clusters, sender, merge := side.OrIdentity(t, "clusters"), side.ArcSender(t), record.Merger(t)
	defer sender.Flush()
	var own, theirs []int64
	var sources, targets ident.Numbering
	var places []int32 // by target's number: its index in arcs, if that holds it
	var arcs []record.Arc
	return piece.Each(t, func(p *piece.Piece) error {
		own, theirs = clusters.Gather(own, p.Vertices, 0), clusters.Gather(theirs, p.Targets, 0)
		sources.Reset()
		targets.Reset()
		sourceOf := make([]int32, len(own))
		for i, cluster := range own {
			sourceOf[i] = sources.Of(cluster)
		}
		starts, members := parallel.Group(1, sourceOf, len(sources.Values))
		for number, from := range sources.Values {
			arcs = append(arcs[:0], record.Arc{From: from, To: from})
			for _, i := range members[starts[number]:starts[number+1]] {
				for arc := p.Offsets[i]; arc < p.Offsets[i+1]; arc++ {
					to, weight := theirs[arc], p.Weights.At(int(arc))
					if to == from {
						continue
					}
					target := targets.Of(to)
					if int(target) == len(places) {
						places = append(places, 0)
					}
					if at := places[target]; int(at) < len(arcs) && arcs[at].To == to {
						arcs[at].Weight = merge(arcs[at].Weight, weight)
					} else {
						places[target], arcs = int32(len(arcs)), append(arcs, record.Arc{From: from, To: to, Weight: weight})
					}
				}
			}
			for _, arc := range arcs {
				sender.Send(arc)
			}
		}
		return nil
	})
}
