package main

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/shard"
)

func init() {
	commands = append(commands, &cli.Command{
		Name:      "shard",
		Usage:     "write a folder for each part, with its vertices, edges and halo",
		ArgsUsage: "GRAPH... PARTS",
		Description: `PARTS is a partition of vertices or of edges, as evaluate reads it. DIR gets
part-00000 and so on, and manifest.json with their counts.

Examples:

   sunder shard edges.csv parts.tsv -o shards
   sunder shard edges.csv parts.tsv --halo 2 --output-format parquet -o shards
   sunder shard hdfs:///data/edges hdfs:///data/parts -o hdfs:///data/shards`,
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "halo", Value: 1, Base: 10, Usage: "list the outside vertices within `H` hops of each part"},
			&cli.StringFlag{Name: "output-format", Value: "tsv", Usage: "write `FORMAT`: tsv, csv, avro or parquet", Category: outputCategory},
			&cli.BoolFlag{Name: "overwrite", Usage: "replace earlier shards", DisableDefaultText: true, Category: outputCategory},
		}, runFlags("write the shards to `DIR`, which is new or empty"), inputFlags(), engineFlags()),
		Action: action(runShard),
	})
}

type shardSummary struct {
	shard.Totals
	inputSummary
	engineSummary
	Seconds seconds `json:"seconds"`
}

func runShard(c *call) error {
	if c.NArg() < 2 || c.output == "" {
		return wrongCall(c.Context, "name a graph, its partition and a folder, as in 'sunder shard edges.csv parts.tsv -o shards'")
	}
	if c.Int("halo") < 0 {
		return wrongCall(c.Context, "--halo is %d, and must be 0 or more", c.Int("halo"))
	}
	graphs, parts := c.Args().Slice()[:c.NArg()-1], c.Args().Get(c.NArg()-1)
	engine, err := c.engine(graphs)
	if err != nil {
		return err
	}
	to, err := c.shardFolder()
	if err != nil {
		return err
	}
	var summary shardSummary
	if engine == memoryEngine {
		err = c.shardInMemory(graphs, parts, to, &summary)
	} else {
		err = c.shardByJobs(engine, graphs, parts, to, &summary)
	}
	if err != nil {
		return err
	}
	summary.Engine, summary.Seconds = engine, c.seconds
	return c.finish(summary, slices.Concat(summary.inputSummary.rows(), []row{
		rowf("graph", "%s vertices, %s edges", grouped(summary.Vertices), grouped(summary.Edges)),
		rowf("shards", "%s in %s, with %s edges in two of them", grouped(summary.K), c.output, grouped(summary.CutEdges)),
		rowf("halo", "%s rows, %.2f for each vertex", grouped(summary.Halo), float64(summary.Halo)/float64(summary.Vertices)),
	}, summary.engineSummary.rows(), []row{rowf("seconds", "%.2f", c.seconds.Total)}))
}

// shardFolder refuses, before any work, an -o that cannot be replaced whole.
func (c *call) shardFolder() (shard.Folder, error) {
	format, err := table.Choose(c.String("output-format"), "")
	if err != nil {
		return shard.Folder{}, err
	}
	to := shard.Folder{Path: realPath(c.output), Format: format, Overwrite: c.Bool("overwrite")}
	if storage.IsLocal(to.Path) {
		if info, err := os.Stat(filepath.Dir(to.Path)); err != nil || !info.IsDir() {
			return to, fault.At(c.output, 0, "there is no folder %s to write in; make it first", filepath.Dir(to.Path))
		}
	}
	for _, path := range append(c.inputPaths(), ".") {
		if strings.HasPrefix(realPath(path)+"/", to.Path+"/") {
			return to, fault.At(c.output, 0, "this would be replaced whole, and an input or the working directory lies in it; name another folder")
		}
	}
	return to, to.Check(c.ctx)
}

// realPath is absolute, and free of links as far as it exists.
func realPath(path string) string {
	if absolute, err := storage.Abs(path); err == nil {
		path = absolute
	}
	target, _ := filepath.EvalSymlinks(path)
	return cmp.Or(target, path)
}

func (c *call) shardInMemory(graphs []string, partsPath string, to shard.Folder, summary *shardSummary) error {
	input, err := c.readGraph(graphs)
	if err != nil {
		return err
	}
	partition := shard.VertexPartition{Graph: input.Graph, ID: input.IDs.Append}
	if partition.Parts, partition.K, err = c.readParts(partsPath, input.IDs); err != nil {
		return err
	}
	c.lap(&c.seconds.Read)
	defer c.lap(&c.seconds.Write)
	progress.Phase(c.ctx, "writing")
	summary.inputSummary = summarizeInput(input.Description, input.Repairs)
	summary.Totals, err = partition.Write(c.ctx, to, c.Int("halo"), c.threads)
	return err
}

func (c *call) shardByJobs(engine string, graphs []string, parts string, to shard.Folder, summary *shardSummary) error {
	if c.Int("halo") > plans.MostHops {
		return wrongCall(c.Context, "each hop is a job on the %s engine, so --halo may be at most %d there", engine, plans.MostHops)
	}
	if parts == "-" {
		return wrongCall(c.Context, "the %s engine may read PARTS twice, so save it to a file", engine)
	}
	entry, err := c.planFor(engine, "")
	if err != nil {
		return err
	}
	// A request would check -o as the place of one table, which shards are not.
	withoutOutput := *c
	withoutOutput.output = os.DevNull
	request, err := withoutOutput.request(graphs)
	if err != nil {
		return err
	}
	request.Output = table.Destination(to)
	if request.Extra, err = json.Marshal(plans.Sharding{Parts: realPath(parts), Hops: c.Int("halo")}); err != nil {
		return err
	}
	state, err := c.runPlan(engine, entry, request, &summary.engineSummary)
	if err != nil {
		return err
	}
	summary.inputSummary = summarizeInput(graphio.Description(state.Description), state.Repairs)
	return json.Unmarshal(state.Own[plans.ShardTotals], &summary.Totals)
}
