package plans

import (
	"fmt"
	"iter"
	"time"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/results/shard"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

// ShardTotals is the entry of State.Own in which the plan leaves its shard.Totals.
const ShardTotals = "totals"

// deliverShards sorts all rows by part and table in one job, and streams them
// into their files.
func deliverShards() []plan.Step {
	return []plan.Step{
		steps.Step("order-rows", orderRows),
		plan.Job{
			Name: "sort-rows", Stages: job.Stages{Mapper: "shard-rows", Reducer: "shard-names", KeyFields: 5, WholeFiles: true},
			Settings: []string{"k", "ranges", "columns", "edges"}, Files: []string{"parts", "weights", "halo", "keys", "texts", "edge-parts"},
		},
		steps.Step("write-shards", writeShards),
	}
}

func orderRows(r *steps.Run) error {
	level := r.Level()
	r.Order(level.Graph, "sorting the rows by part")
	r.Set("ranges", int64(r.SetReducers(min(r.ReducersFor(level.Vertices, level.Arcs, level.Weighted), r.Options.K))))
	r.Set("columns", int64(shapeOf(r).VertexWeights))
	for name, path := range map[string]string{"parts": r.Parts, "weights": level.Weights, "halo": r.Held[heldHalo], "keys": r.Keys, "texts": r.Texts} {
		r.Ship(name, path)
	}
	if r.Set("edges", 0); sharding(r).OfEdges {
		r.Set("edges", 1)
		r.Ship("edge-parts", r.Held[heldEdgeParts])
	}
	return nil
}

func shapeOf(r *steps.Run) shard.Shape {
	weights := r.Scan(r.Level().Weights)
	return shard.Shape{
		K: r.Options.K, Hops: sharding(r).Hops, OfEdges: sharding(r).OfEdges, TwoSided: r.Format.TwoSided,
		Weighted: r.Level().Weighted, Decimals: r.Decimals,
		VertexWeights: shard.WeightColumns(r.DegreeColumn(), weights.Rows(), func(v int64) int64 { return weights.At(v, 0) }),
	}
}

func writeShards(r *steps.Run) error {
	progress.Phase(r.Ctx, "writing")
	r.PartitionedAt = time.Now()
	next, stop := iter.Pull(r.Lines(r.Outputs["sort-rows"]))
	defer stop()
	var in *stream.Reader // nil after the last line
	var linePart, lineTable int64
	advance := func() {
		if in, _ = next(); in != nil {
			linePart, lineTable = in.Natural(), in.Natural()
		}
	}
	advance()
	totals, err := shard.Folder(r.Output).Write(r.Ctx, shapeOf(r), 1, func(_ int, part int32, table shard.Table, rows *shard.Rows) error {
		for ; in != nil && linePart == int64(part) && lineTable == int64(table); advance() {
			if err := addRow(rows, table, in); err != nil {
				return err
			}
		}
		if in != nil && int(part) == r.Options.K-1 && table == shard.Halo {
			r.Fail(fmt.Errorf("a row of part %d came out of order; run the job sort-rows with its own partitioner and key fields", linePart))
		}
		return r.Err()
	})
	r.Recall(ShardTotals, &totals)
	return err
}

// addRow takes the rest of a line of shard-names.
func addRow(rows *shard.Rows, table shard.Table, in *stream.Reader) error {
	id := stream.Unescape(in.Field())
	switch table {
	case shard.Edges:
		return rows.Edge(id, stream.Unescape(in.Field()), in.Natural(), in.Natural() == 1)
	case shard.Halo:
		return rows.Outsider(id, in.Natural() == 1, in.Natural())
	}
	right, weights := in.Natural() == 1, make([]int64, 0, 4)
	for in.More() {
		weights = append(weights, in.Natural())
	}
	return rows.Vertex(id, right, weights)
}
