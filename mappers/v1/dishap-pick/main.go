// Dishap-pick names each cluster's most similar neighbour among those that it fits
// with under the cap, and the rank of that pick. A hub may get several lines, and the
// driver keeps the highest.
//
//	in:  7	8:2 9:5
//	out: 7	9 4656722014712109047
//
// Settings: seed, cap, linkage (single, complete or average).
// Side file: weights (by cluster).
package main

import (
	_ "embed"
	"math"

	"github.com/sunder-graph/sunder/pkg/method/dishap"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	linkage, err := dishap.LinkageNamed(t.Setting("linkage"))
	if err != nil {
		return err
	}
	level, weights := dishap.Level{Linkage: linkage, Cap: t.Int("cap", math.MaxInt64), Seed: t.Seed()}, side.OrOnes(t, "weights")
	var own, theirs []int64
	return piece.Each(t, func(p *piece.Piece) error {
		own, theirs = weights.Gather(own, p.Vertices, 0), weights.Gather(theirs, p.Targets, 0)
		for i, cluster := range p.Vertices {
			pick := dishap.Pick{From: cluster}
			for arc := p.Offsets[i]; arc < p.Offsets[i+1]; arc++ {
				level.Consider(&pick, p.Targets[arc], p.Weights.At(int(arc)), own[i], theirs[arc])
			}
			if pick.Rank != 0 {
				t.Out.Int(cluster).Tab().Int(pick.To).Space().Int(pick.Rank).End()
			}
		}
		return nil
	})
}
