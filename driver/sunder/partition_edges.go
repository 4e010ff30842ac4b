package main

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/edgetable"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/method/vertexcut"
	"github.com/sunder-graph/sunder/pkg/scaleout/edgesteps"
)

func partitionEdgesCommand() *cli.Command {
	return &cli.Command{
		Name:      "partition-edges",
		Usage:     "give each edge one of k balanced parts, so that few vertices are copied",
		ArgsUsage: "GRAPH...",
		Description: `Writes left<TAB>right<TAB>part for each distinct edge. Column 1 of GRAPH is the
left side and column 2 the right, such as users and items: left 7 is not right 7.

Examples:

   sunder partition-edges ratings.csv -k 16 -o edges.tsv --masters masters.tsv
   sunder partition-edges follows.txt -k 16 --one-sided -o edges.tsv`,
		Flags: slices.Concat([]cli.Flag{
			kFlag(),
			&cli.StringFlag{Name: "algorithm", Usage: "the `NAME` of one of " + strings.Join(vertexcut.Algorithms, ", "), DefaultText: "refined, or hdrf with --one-sided"},
			&cli.StringFlag{Name: "favourite", Usage: "keep the vertices of this `SIDE` whole: left or right", DefaultText: "the side with more vertices"},
			&cli.StringFlag{Name: "masters", Usage: "write each vertex's master and mirrors to `FILE`", TakesFile: true, Category: outputCategory},
			imbalanceFlag(), oneSidedFlag(), outputFormatFlag(), overwriteFlag(),
		}, runFlags("write the edges to `PATH`, not to standard output"), without(inputFlags(), "weighted", "vertex-weights"), engineFlags()),
		Action: action(runPartitionEdges),
	}
}

type edgesSummary struct {
	Algorithm string `json:"algorithm"`
	Favourite string `json:"favourite,omitempty"`
	// Split counts the favourite vertices whose edges lie in several parts.
	Split int64 `json:"split_vertices"`
	replication.Figures
	inputSummary
	engineSummary
	Seconds seconds `json:"seconds"`
}

func runPartitionEdges(c *call) error {
	if c.NArg() == 0 || !c.IsSet("k") {
		return wrongCall(c.Context, "name a graph and the number of parts, as in 'sunder partition-edges ratings.csv -k 16'")
	}
	options, err := c.edgeOptions()
	if err != nil {
		return err
	}
	engine, err := c.engine(c.Args().Slice())
	if err = cmp.Or(err, c.checkOutput(c.inputPaths()...), c.ignoreWeights()); err != nil {
		return err
	}
	output, err := c.edgeOutput()
	if err != nil {
		return err
	}
	summary := edgesSummary{Algorithm: options.Algorithm}
	if engine == memoryEngine {
		err = c.partitionEdgesInMemory(options, output, &summary)
	} else {
		err = c.partitionEdgesByJobs(engine, options, output, &summary)
	}
	if err != nil {
		return err
	}
	summary.Engine, summary.Seconds = engine, c.seconds
	favourite := row{"favourite", summary.Favourite}
	if side := map[string]*replication.Side{vertexcut.Left: summary.Left, vertexcut.Right: summary.Right}[summary.Favourite]; side != nil && side.Replicated > 0 {
		summary.Split = side.Replicated
		favourite.text += ", with " + grouped(summary.Split) + " of its vertices split to keep the parts balanced"
	}
	return c.finish(summary, slices.Concat(summary.inputSummary.rows(), replicationRows(summary.Figures), []row{favourite}, summary.engineSummary.rows(), []row{c.seconds.row()}))
}

func (c *call) edgeOptions() (vertexcut.Options, error) {
	options := vertexcut.Options{
		K: c.Int("k"), Algorithm: vertexcut.Refined, OneSided: c.Bool("one-sided"), Favourite: c.String("favourite"),
		Imbalance: c.Float64("imbalance"), Seed: c.Uint64("seed"), Threads: c.threads,
	}
	if c.IsSet("algorithm") {
		options.Algorithm = c.String("algorithm")
	} else if options.OneSided {
		options.Algorithm = vertexcut.HDRF
	}
	if options.Hashes() && c.IsSet("imbalance") {
		return options, wrongCall(c.Context, "%s hashes, and so cannot honour --imbalance; drop the flag, or use another --algorithm", options.Algorithm)
	}
	return options, options.Check()
}

// edgeOutput refuses, before any work, what could not be written.
func (c *call) edgeOutput() (output edgetable.Output, err error) {
	if output.Edges, err = c.destination(); err != nil {
		return output, err
	}
	output.OneSided = c.Bool("one-sided")
	masters := table.Destination{Path: c.String("masters"), Overwrite: c.Bool("overwrite")}
	if masters.Format, err = table.Choose(c.String("output-format"), masters.Path); err != nil {
		return output, err
	}
	if output.Edges.Format == table.Metis || masters.Format == table.Metis {
		return output, wrongCall(c.Context, "the metis format has no room for edges or mirrors; choose another with --output-format")
	}
	if !c.IsSet("masters") {
		return output, nil
	}
	if masters.Path == "" || masters.Path == "-" {
		return output, wrongCall(c.Context, "--masters needs the name of a file")
	}
	if masters.Path, err = storage.Abs(masters.Path); err != nil {
		return output, err
	}
	if edges, _ := storage.Abs(c.output); edges == masters.Path { // a bad -o is refused elsewhere
		return output, wrongCall(c.Context, "--masters and -o name the same file")
	}
	output.Masters = &masters
	return output, cmp.Or(checkWritable(masters.Path, c.inputPaths()...), masters.Check(c.ctx))
}

func (c *call) partitionEdgesInMemory(options vertexcut.Options, output edgetable.Output, summary *edgesSummary) error {
	input, err := c.readEdges(c.Args().Slice())
	if err != nil {
		return err
	}
	if err := memory.Check(options.Bytes(input.Graph), "partitioning the edges"); err != nil {
		return err
	}
	progress.Phase(c.ctx, "partitioning %s edges", grouped(input.Edges()))
	result, err := vertexcut.Partition(c.ctx, input.Graph, input.left, options)
	if err != nil {
		return err
	}
	summary.Favourite, summary.inputSummary = result.Favourite, input.inputSummary
	summary.Figures = replication.Of(input.Graph, input.left, result.Parts, options.K, c.threads)
	c.lap(&c.seconds.Partition)

	if progress.Phase(c.ctx, "writing"); c.output == "" {
		c.display.clear()
	}
	defer c.lap(&c.seconds.Write)
	return output.Write(c.ctx, input.edgeRows(result.Parts), input.masterRows(result.Parts, options.K), c.ctx.Err)
}

func (c *call) partitionEdgesByJobs(engine string, options vertexcut.Options, output edgetable.Output, summary *edgesSummary) error {
	entry, err := c.planFor(engine, options.Algorithm)
	if err != nil {
		return err
	}
	request, err := c.request(c.Args().Slice())
	if err != nil {
		return err
	}
	if err := edgesteps.Ask(&request, options, output.Masters); err != nil {
		return err
	}
	state, err := c.runPlan(engine, entry, request, &summary.engineSummary)
	if err != nil {
		return err
	}
	var outcome edgesteps.Outcome
	err = json.Unmarshal(state.Own[edgesteps.OutcomeKey], &outcome)
	summary.Favourite, summary.Figures = outcome.Favourite, outcome.Figures
	summary.inputSummary = summarizeInput(graphio.Description(state.Description), state.Repairs)
	return err
}
