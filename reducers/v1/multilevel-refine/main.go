// Multilevel-refine runs the in-memory V-cycle on each group from
// multilevel-group, a piece at a time, and names the vertices that change part.
// Neighbours outside the piece stand still. Each group may use its share of the
// parts' room and of the moves, so all together keep the bounds.
//
//	in:  000002	000000000007	000000000000	2	8 9
//	out: 7	1
//
// Settings: seed, preset, groups (how many), moves (how many more vertices may
// leave their previous part, if there is that file).
// Side files: parts, weights and previous (by vertex), room and groups (by part).
// Counters: cut (the weight of the cut arcs, two an edge) and gain (of cut edges).
package main

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"

	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/piece"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/record"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/side"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	preset, known := multilevel.Presets[cmp.Or(t.Setting("preset"), "default")]
	if !known {
		return fmt.Errorf("there is no preset %q", t.Setting("preset"))
	}
	whole := whole{task: t, parts: side.Open(t, "parts"), weights: side.Open(t, "weights"), previous: side.Optional(t, "previous")}
	shares := newShares(t)
	head := func(in *stream.Reader) (group, vertex int64) {
		in.Field() // the route
		vertex = in.Natural()
		in.Field() // the line's number
		return in.Natural(), vertex
	}
	share := allowance{group: record.None}
	return piece.EachAfter(t, head, func(p *piece.Piece) error {
		if p.Fragment || len(shares.groupOf) == 0 {
			return nil
		}
		if p.Group != share.group {
			share = shares.of(p.Group)
		}
		sub, err := whole.subproblem(p, &share)
		if err != nil {
			return err
		}
		before := sub.cut()
		share.release(sub)
		multilevel.Improve(context.Background(), sub.Problem, sub.parts, preset)
		share.charge(sub)
		for i, vertex := range p.Vertices {
			if part := sub.names[sub.parts[i]]; part != sub.started[i] {
				t.Out.Int(vertex).Tab().Int(part).End()
			}
		}
		t.Count("cut", sub.leaving)
		t.Count("gain", before-sub.cut())
		return nil
	})
}
