package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/results/shard"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
)

func shardCommand() *cli.Command {
	return &cli.Command{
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
		}, runFlags("write the shards to `DIR`, which is new or empty"), inputFlags(), []cli.Flag{oneSidedFlag()}, engineFlags()),
		Action: action(runShard),
	}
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
	graphs := c.Args().Slice()[:c.NArg()-1]
	engine, err := c.engine(graphs)
	if err != nil {
		return err
	}
	to, err := c.shardFolder()
	if err != nil {
		return err
	}
	sharding, err := c.sharding()
	if err != nil {
		return err
	}
	var summary shardSummary
	switch {
	case engine != memoryEngine:
		err = c.shardByJobs(engine, graphs, sharding, to, &summary)
	case sharding.OfEdges:
		err = c.shardEdges(graphs, sharding, to, &summary)
	default:
		err = c.shardVertices(graphs, sharding, to, &summary)
	}
	if err != nil {
		return err
	}
	shards := rowf("shards", "%s in %s", grouped(summary.K), c.output)
	if summary.CutEdges > 0 {
		shards.text += ", with " + grouped(summary.CutEdges) + " of the edges in two of them"
	}
	summary.Engine, summary.Seconds = engine, c.seconds
	return c.finish(summary, slices.Concat(summary.inputSummary.rows(), []row{
		rowf("graph", "%s vertices, %s edges", grouped(summary.Vertices), grouped(summary.Edges)),
		shards,
		rowf("halo", "%s rows, %.2f for each vertex", grouped(summary.Halo), float64(summary.Halo)/float64(summary.Vertices)),
	}, summary.engineSummary.rows(), []row{rowf("seconds", "%.2f", c.seconds.Total)}))
}

// sharding looks at the first row of PARTS, and refuses the flags that do not suit its kind.
func (c *call) sharding() (s plans.Sharding, err error) {
	s = plans.Sharding{Parts: c.Args().Get(c.NArg() - 1), Hops: c.Int("halo")}
	switch s.OfEdges, err = c.isEdgePartition(s.Parts); {
	case err != nil:
	case s.Hops < 0:
		err = wrongCall(c.Context, "--halo is %d, and must be 0 or more", s.Hops)
	case s.OfEdges && s.Hops > 1:
		err = wrongCall(c.Context, "%s is a partition of edges, whose halo is its mirrors, so --halo must be 0 or 1", s.Parts)
	case !s.OfEdges && c.Bool("one-sided"):
		err = wrongCall(c.Context, "%s is a partition of vertices, which --one-sided says nothing about; drop the flag", s.Parts)
	case s.OfEdges && !c.Bool("one-sided") && c.IsSet("vertex-weights"):
		err = wrongCall(c.Context, "--vertex-weights does not apply to a two-sided graph; drop the flag")
	}
	return s, err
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
