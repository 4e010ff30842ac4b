// Msp-member is the first mapper of MSP's contraction. It sends each vertex, with
// its neighbours, to its cluster. The key fields are a route and the cluster.
// With 7 in cluster 3:
//
//	in:  7	8 9
//	out: 000000	3	7	8 9
//
// Side file: clusters (by vertex; without it every vertex is alone).
package main

import (
	_ "embed"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	clusters, router := side.OrIdentity(t, "clusters"), t.Router()
	var own []int64
	return piece.Each(t, func(p *piece.Piece) error {
		own = clusters.Gather(own, p.Vertices, 0)
		for i, cluster := range own {
			p.WriteLines(i, func(int) *stream.Writer {
				return t.Out.Bytes(router.Spread(random.Hash(0, cluster))).Tab().Int(cluster).Tab().Int(p.Vertices[i]).Tab()
			})
		}
		return nil
	})
}
