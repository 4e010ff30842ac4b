package plans

import (
	"context"

	"github.com/sunder-graph/sunder/pkg/method"
	"github.com/sunder-graph/sunder/pkg/method/multilevel"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/edgesteps"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func edgePlans() (entries []Entry) {
	add := func(algorithm string, effort Effort, own ...plan.Step) {
		entries = append(entries, Entry{Command: "partition-edges", Algorithm: algorithm, Effort: effort, Plan: edgesteps.Plan("edges-"+algorithm, own...)})
	}
	for _, algorithm := range []string{vertexcut.BiCut, vertexcut.Grid, vertexcut.Hash} {
		add(algorithm, Effort{}, edgesteps.WriteHashed())
	}
	add(vertexcut.HDRF, Effort{Jobs: edgesteps.EdgePasses}, edgesteps.StreamEdges()...)
	add(vertexcut.Aweto, Effort{Jobs: 1}, edgesteps.ByFavourites(edgesteps.Aweto())...)
	add(vertexcut.BiFennel, Effort{Jobs: edgesteps.StreamPasses, ShuffledPerEdge: 60}, edgesteps.ByFavourites(edgesteps.Stream())...)
	// A cut with few edges between the parts needs few copies too, so the shared
	// coarsening gives refined its start. A rough one will do, in one job a level.
	once := pieceClustering
	once.MostRounds = 1
	add(vertexcut.Refined, Effort{Jobs: edgesteps.RefinePasses, JobsPerLevel: 2, ShuffledPerEdge: 200}, edgesteps.ByFavourites(
		steps.Coarsen(once, nil, steps.ContractionJob),
		steps.Step("cut-top", func(r *steps.Run) error {
			return onInput(r, r.CutTop(func(ctx context.Context, p method.Problem) ([]int32, error) {
				return multilevel.Attempt(ctx, p, multilevel.Default)
			}))
		}),
		edgesteps.Refine(),
	)...)
	return entries
}
