package piece

import (
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/scaleout/ident"
)

// Local renumbers the piece for code that works on a graph.Graph. The piece's
// own vertices come first and in order. After them come the ghosts, the
// neighbours that lie elsewhere: they are targets of arcs, but beyond
// g.Vertices(). numbers holds the number in the whole graph of both kinds, ready
// for a Gather.
func (p *Piece) Local() (g *graph.Graph, numbers []int64) {
	var locals ident.Numbering
	for _, vertex := range p.Vertices {
		locals.Of(vertex)
	}
	g = &graph.Graph{Offsets: p.Offsets, Targets: make([]int32, len(p.Targets)), EdgeWeights: p.Weights}
	for i, target := range p.Targets {
		g.Targets[i] = locals.Of(target)
	}
	return g, locals.Values
}
