package plans

import (
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/results/shard"
	"github.com/sunder-graph/sunder/pkg/scaleout/array"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// heldEdgeParts is the array of each edge's higher end and its part, in the
// order of the adjacency lines.
const heldEdgeParts = "edge-parts"

// attachEdgeParts makes the masters the vertices' parts, and the mirrors the halo.
func attachEdgeParts(r *steps.Run) error {
	attached, err := r.AttachEdges(sharding(r).Parts)
	if err != nil {
		return err
	}
	k, vertices := attached.K, r.Level().Vertices
	copies, largest := replication.NewCopies(k), max(vertices, int64(k))
	fill := func(masters, halo, edges *array.Writer) {
		settleBelow := func(limit int64) {
			for v := masters.Rows(); v < limit; v++ {
				master, mirrors := shard.Master(v, copies, k)
				masters.Add(int64(master))
				for _, part := range mirrors {
					halo.Add(v, int64(part), 1)
				}
				copies.Set(nil)
			}
		}
		for arc, part := range r.ArcParts(attached) {
			settleBelow(arc.From)
			if copies.Add(part); arc.To < arc.From {
				edges.Add(arc.From, int64(part))
			}
		}
		settleBelow(vertices)
	}
	r.Options.K = k
	r.Parts = r.WriteArray("masters", 1, int64(k), func(masters *array.Writer) {
		r.Held[heldHalo] = r.WriteArray("halo", 3, largest, func(halo *array.Writer) {
			r.Held[heldEdgeParts] = r.WriteArray("edge-parts", 2, largest, func(edges *array.Writer) { fill(masters, halo, edges) })
		})
	})
	return nil
}
