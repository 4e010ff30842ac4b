package main

import (
	"cmp"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/tally"
	"github.com/sunder-graph/sunder/pkg/partition"
)

func partitionCommand() *cli.Command {
	return &cli.Command{
		Name:      "partition",
		Usage:     "give each vertex one of k balanced parts, with few edges between them",
		ArgsUsage: "GRAPH...",
		Description: `Writes vertex<TAB>part with your own ids. GRAPH is a file in almost any format,
a folder of part files, a glob, an hdfs:// path, or - for standard input.

Examples:

   sunder partition edges.csv -k 16 -o parts.tsv
   sunder partition huge.txt -k 64 --engine pipes --driver-memory 1GiB -o parts.tsv
   sunder partition hdfs:///data/edges -k 256 -o hdfs:///data/parts`,
		Flags: slices.Concat([]cli.Flag{
			kFlag(),
			&cli.StringFlag{Name: "algorithm", Value: "multilevel", Usage: "the `NAME` of one of " + strings.Join(partition.Algorithms(), ", ")},
			&cli.StringFlag{Name: "preset", Usage: "trade multilevel's time for its cut by the `PRESET` fast, default or strong", DefaultText: "default"},
			&cli.StringFlag{Name: "linkage", Usage: "join dishap's clusters by the `RULE` single, complete or average", DefaultText: "single"},
			imbalanceFlag(), outputFormatFlag(), overwriteFlag(),
		}, runFlags("write the parts to `PATH`, not to standard output"), inputFlags(), constraintFlags(), []cli.Flag{movesFlag()}, engineFlags()),
		Action: action(runPartition),
	}
}

type partitionSummary struct {
	Algorithm string `json:"algorithm"`
	measure.Quality
	inputSummary
	engineSummary
	Seconds seconds `json:"seconds"`
}

func runPartition(c *call) error {
	if c.NArg() == 0 || !c.IsSet("k") {
		return wrongCall(c.Context, "name a graph and the number of parts, as in 'sunder partition edges.csv -k 16'")
	}
	options := partition.Options{
		K: c.Int("k"), Algorithm: c.String("algorithm"), Preset: c.String("preset"), Linkage: c.String("linkage"),
		Imbalance: c.Float64("imbalance"), Seed: c.Uint64("seed"), Threads: c.threads,
	}
	if err := c.constrain(&options); err != nil {
		return err
	}
	engine, err := c.engine(c.Args().Slice())
	if err = cmp.Or(options.Check(), err, c.checkOutput(c.inputPaths()...)); err != nil {
		return err
	}
	summary := partitionSummary{Algorithm: options.Algorithm}
	if engine == memoryEngine {
		err = c.partitionInMemory(options, &summary)
	} else {
		err = c.partitionByJobs(engine, options, &summary)
	}
	if err != nil {
		return err
	}
	summary.Engine, summary.Seconds = engine, c.seconds
	return c.finish(summary, slices.Concat(summary.inputSummary.rows(), qualityRows(summary.Quality), summary.engineSummary.rows(), []row{c.seconds.row()}))
}

func (c *call) partitionInMemory(options partition.Options, summary *partitionSummary) error {
	to, err := c.destination()
	if err != nil {
		return err
	}
	input, err := c.readGraph(c.Args().Slice())
	if err != nil {
		return err
	}
	if err := c.readConstraints(input, &options); err != nil {
		return err
	}
	c.lap(&c.seconds.Read)

	// The heap is a few arrays without pointers, so collecting early is cheap and halves the peak.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20)
	}
	progress.Phase(c.ctx, "partitioning %s vertices", grouped(input.Graph.Vertices()))
	options.Name = input.IDs.Text
	parts, err := partition.Graph(c.ctx, input.Graph, options)
	if err != nil {
		return err
	}
	summary.Quality = c.quality(input.Graph, parts, options)
	summary.inputSummary = summarizeInput(input.Description, input.Repairs)
	c.lap(&c.seconds.Partition)

	if err := c.reportMoves(input, options, parts); err != nil {
		return err
	}
	return c.writeParts(to, input.IDs, "part", parts)
}

// quality is measure.Partition for parts that are known to be valid, with each
// part's imbalance taken against its own size.
func (c *call) quality(g *graph.Graph, parts []int32, options partition.Options) measure.Quality {
	return measure.Quality(tally.Of(g, parts, options.K, c.threads).Figures(g.Decimals, options.Sizes))
}

func (c *call) partitionByJobs(engine string, options partition.Options, summary *partitionSummary) error {
	entry, err := c.planFor(engine, options.Algorithm)
	if err != nil {
		return err
	}
	request, err := c.request(c.Args().Slice())
	if err != nil {
		return err
	}
	options.From = nil // the plan reads the file
	request.Options = options
	state, err := c.runPlan(engine, entry, request, &summary.engineSummary)
	if err != nil {
		return err
	}
	if summary.Quality = *state.Quality; state.Previous != "" {
		progress.Figure(c.ctx, "moved", state.Moved)
	}
	summary.inputSummary = summarizeInput(graphio.Description(state.Description), state.Repairs)
	return nil
}
