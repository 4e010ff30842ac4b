package method

import (
	"github.com/sunder-graph/sunder/pkg/base/pages"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut/hyper"
)

// ForVolume returns p with the communication volume as its objective. That is the
// number of copies beyond the first, of nets that each hold a vertex and its neighbours.
//
// An edge u-v then weighs 1/degree(u) + 1/degree(v), in whole units: the more edges a
// vertex has, the likelier it is that a cut one adds no copy.
func (p Problem) ForVolume() Problem {
	const unit = 64
	g, n := *p.Graph, p.Graph.Vertices()
	nets := hyper.Lists{Offsets: make([]int64, 1, n+1), Items: pages.Make[int32](n + len(g.Targets))[:0]}
	g.EdgeWeights, g.Decimals = pages.Make[int64](len(g.Targets))[:0], 0
	for v := range int32(n) {
		nets.Items = append(append(nets.Items, v), g.Neighbours(v)...)
		nets.Offsets = append(nets.Offsets, int64(len(nets.Items)))
		for _, u := range g.Neighbours(v) {
			g.EdgeWeights = append(g.EdgeWeights, int64(1+unit/g.Degree(u)+unit/g.Degree(v)))
		}
	}
	p.Graph, p.Nets = &g, hyper.New(nets, n)
	return p
}
