package plans

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/results/shard"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/scaleout/block"
	"github.com/sunder-graph/sunder/pkg/scaleout/protocol"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// MostHops bounds a halo, since each hop is a job.
const MostHops = 10

// Sharding is the Request.Extra of the plan that writes shards.
type Sharding struct {
	// Parts is the path of the partition.
	Parts   string
	Hops    int
	OfEdges bool
}

// ShardTotals is the entry of State.Own in which the plan leaves its shard.Totals.
const ShardTotals = "totals"

var (
	shardTables = []string{protocol.ShardVertices, protocol.ShardEdges, protocol.ShardHalo}
	hopJob      = steps.Job{
		Name: "hop", Reducer: "shard-deal", Writes: append([]string{protocol.Reach}, shardTables...),
		Reads: steps.OnRanges(protocol.Names, protocol.GhostNames, protocol.Parts, protocol.GhostParts, protocol.Reach, protocol.EdgeParts),
	}
	// A reducer without rows does not run, so the driver sends each part one.
	writeShardsJob = steps.Job{Name: "write-shards", Reducer: "shard-write", Reads: append([]string{"shard-parts"}, shardTables...)}
)

func shardPlan() Entry {
	return Entry{Command: "shard", Effort: Effort{Jobs: 3, Passes: 3}, Plan: plan.Plan{Name: "shard", Steps: slices.Concat(
		steps.Read(protocol.GhostNames),
		steps.Attach(func(r *steps.Run) {
			if s := sharding(r); s.OfEdges {
				r.SideFiles[protocol.EdgeParts] = s.Parts
			} else {
				r.SideFiles[protocol.GivenParts] = s.Parts
			}
		}),
		[]plan.Step{steps.While("hops", MostHops, nextHop, hopJob.Step())},
		writeShardsJob.After(orderShards),
		[]plan.Step{steps.Step("deliver-shards", deliverShards)},
	)}}
}

func sharding(r *steps.Run) (s Sharding) {
	r.Fail(json.Unmarshal(r.Extra, &s))
	return s
}

func shapeOf(r *steps.Run) shard.Shape {
	s := shard.Shape{
		K: r.Options.K, Hops: sharding(r).Hops, OfEdges: sharding(r).OfEdges, TwoSided: r.Format.TwoSided,
		Weighted: r.Level().Weighted, Decimals: r.Decimals, VertexWeights: r.DegreeColumn(),
	}
	if s.VertexWeights == 1 && r.Totals[0] == r.Level().Vertices && r.Level().Heaviest[0][0] == 1 {
		s.VertexWeights = 0 // a lone column of ones
	}
	return s
}

func nextHop(r *steps.Run) (bool, error) {
	const mostEmptyParts = 1 << 16 // more are a column of something else
	s := shapeOf(r)
	if s.OfEdges && int64(s.K) > r.Level().Edges+mostEmptyParts {
		return false, fault.At(sharding(r).Parts, 0, "the part %d is too large for %d edges; count from 0", s.K-1, r.Level().Edges)
	}
	if r.Round >= max(s.Hops, 1) {
		return false, r.CheckEdgeParts()
	}
	r.Order(hopJob, protocol.Sharding{More: r.Round+1 < s.Hops, Halo: s.Hops > 0, OfEdges: s.OfEdges, Weights: s.VertexWeights, First: r.Level().First},
		"finding the halo, hop %d", r.Round+1)
	return true, nil
}

func orderShards(r *steps.Run) error {
	r.PartitionedAt = time.Now()
	maps.DeleteFunc(r.Level().Tables, func(name string, _ steps.Ref) bool { return !slices.Contains(shardTables, name) })
	r.Level().Tables[writeShardsJob.Reads[0]] = r.WriteTables(func(out *block.Outbox) {
		for part := range r.Options.K {
			out.Table(writeShardsJob.Reads[0]).Row(part).Int(0)
		}
	})
	folder := r.NewFolder(r.Output.Path, true, shard.Folder(r.Output).NewDraft)
	r.Order(writeShardsJob, shard.Order{Folder: folder, Format: r.Output.Format, Shape: shapeOf(r), Decimals: r.Decimals}, "writing")
	r.SendTo(r.Options.K)
	return nil
}

func deliverShards(r *steps.Run) error {
	to, counts := shard.Folder(r.Output), make([]shard.Counts, r.Options.K)
	for _, row := range r.Last.Lists(protocol.ShardCounts) {
		counts[row[0]] = shard.Counts{Vertices: row[1], Edges: row[2], CutEdges: row[3], Halo: row[4]}
	}
	draft, files := r.Written(to.Path)
	if storage.IsLocal(to.Path) && !storage.IsLocal(draft) && r.Err() == nil {
		local, err := to.NewDraft(r.Ctx)
		if err != nil {
			return err
		}
		r.Download(draft, files, local)
		draft = local
	}
	if err := r.Err(); err != nil {
		return err
	}
	totals, err := to.Publish(r.Ctx, draft, shapeOf(r), counts)
	r.Recall(ShardTotals, &totals)
	return err
}
