// Pulp-sweep runs phases of PuLP on each piece of its file, while the rest of the
// graph stands still, and names the vertices that change part. It ends with what
// its pieces add to the cut of each part, on lines that start with "c". With 7 in
// part 0, and 8 and 9 in part 1:
//
//	in:  7	8 9
//	out: 7	1
//	     c0	2
//
// Settings: seed, variant (0 for pulp, 1 for pulp-m, 2 for pulp-mm), phases (a
// digit each: 0 start, 1 balance vertices, 2 refine, 3 balance edges, 4 refine).
// Side files: parts and weights (by vertex), standing (by part: its cut, then its
// load and limit in each column).
package main

import (
	"context"
	_ "embed"
	"fmt"
	"slices"

	"github.com/sunder-graph/sunder/pkg/method/pulp"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/v1/propagation"
)

//go:embed main.go
var source string

func main() { stream.Main(source, run) }

func run(t *stream.Task) error {
	var phases []pulp.Phase
	for _, digit := range t.Setting("phases") {
		if digit < '0' || pulp.Phase(digit-'0') > pulp.RefineEdges {
			return fmt.Errorf("the phases are %q; give digits from 0 to %d", t.Setting("phases"), pulp.RefineEdges)
		}
		phases = append(phases, pulp.Phase(digit-'0'))
	}
	var cuts []int64
	err := propagation.Each(t, func(v *propagation.View) error {
		s := pulp.Shard{Shard: v.Shard, Variant: pulp.Variant(t.Int("variant", 0)), Cuts: slices.Clone(v.Cuts)}
		if s.Variant != pulp.Plain && len(s.Limits) < 2 {
			return fmt.Errorf("variant %d needs edge loads in the side file standing", s.Variant)
		}
		if cuts == nil {
			cuts = make([]int64, s.K())
		}
		if addCuts(cuts, v); v.Continued {
			return nil
		}
		if slices.ContainsFunc(phases, pulp.Phase.ByDegree) {
			s.Degrees = v.Degrees()
		}
		err := s.Run(context.Background(), phases)
		for part, cut := range s.Cuts {
			cuts[part] += (cut - v.Cuts[part]) / s.Peers
		}
		return err
	})
	for part, cut := range cuts {
		if cut != 0 {
			t.Out.Mark('c').Int(int64(part)).Tab().Int(cut).End()
		}
	}
	return err
}

// addCuts counts each arc that leaves a part towards the cut of that part.
func addCuts(cuts []int64, v *propagation.View) {
	for vertex, own := range v.Parts[:v.Graph.Vertices()] {
		targets, weights := v.Graph.Arcs(int32(vertex))
		for i, u := range targets {
			if v.Parts[u] != own {
				cuts[own] += weights.At(i)
			}
		}
	}
}
