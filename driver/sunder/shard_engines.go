package main

import (
	"encoding/json"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/results/shard"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

func (c *call) shardVertices(graphs []string, s plans.Sharding, to shard.Folder, summary *shardSummary) error {
	input, err := c.readGraph(graphs)
	if err != nil {
		return err
	}
	partition := shard.VertexPartition{Graph: input.Graph, ID: input.IDs.Append}
	if partition.Parts, partition.K, err = c.readParts(s.Parts, input.IDs); err != nil {
		return err
	}
	defer c.writing()()
	summary.inputSummary = summarizeInput(input.Description, input.Repairs)
	summary.Totals, err = partition.Write(c.ctx, to, s.Hops, c.threads)
	return err
}

func (c *call) shardEdges(graphs []string, s plans.Sharding, to shard.Folder, summary *shardSummary) error {
	input, err := c.readEdges(graphs)
	if err != nil {
		return err
	}
	partition := shard.EdgePartition{Graph: input.Graph, ID: input.appendID, Left: input.left}
	if partition.Parts, partition.K, err = c.readEdgeParts(s.Parts, input); err != nil {
		return err
	}
	defer c.writing()()
	summary.inputSummary = input.inputSummary
	summary.Totals, err = partition.Write(c.ctx, to, s.Hops, c.threads)
	return err
}

// writing counts the time so far as reading, and that until done as writing.
func (c *call) writing() (done func()) {
	c.lap(&c.seconds.Read)
	progress.Phase(c.ctx, "writing")
	return func() { c.lap(&c.seconds.Write) }
}

func (c *call) shardByJobs(engine string, graphs []string, s plans.Sharding, to shard.Folder, summary *shardSummary) error {
	if s.Hops > plans.MostHops {
		return wrongCall(c.Context, "each hop is a job on the %s engine, so --halo may be at most %d there", engine, plans.MostHops)
	}
	if s.Parts == "-" {
		return wrongCall(c.Context, "the %s engine may read PARTS twice, so save it to a file", engine)
	}
	entry, err := c.planFor(engine, "")
	if err != nil {
		return err
	}
	request, err := c.requestTo(table.Destination(to), graphs)
	if err != nil {
		return err
	}
	s.Parts = realPath(s.Parts)
	if s.OfEdges && !c.Bool("one-sided") {
		request.Reading = steps.TwoSided
	}
	if request.Extra, err = json.Marshal(s); err != nil {
		return err
	}
	state, err := c.runPlan(engine, entry, request, &summary.engineSummary)
	if err != nil {
		return err
	}
	summary.inputSummary = summarizeInput(graphio.Description(state.Description), state.Repairs)
	return json.Unmarshal(state.Own[plans.ShardTotals], &summary.Totals)
}
