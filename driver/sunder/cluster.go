package main

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/method/wdfs"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
)

func clusterCommand() *cli.Command {
	return &cli.Command{
		Name:      "cluster",
		Usage:     "group the vertices into at most K clusters of at most Q, by WDFS",
		ArgsUsage: "GRAPH...",
		Description: `Writes vertex<TAB>cluster. With --directed, no arc of an acyclic graph leads to a
cluster with a lower number, so the clusters can run in the order of their numbers.

Examples:

   sunder cluster roads.txt --max-clusters 80 --max-size 250 -o clusters.tsv
   sunder cluster tasks.csv --directed --max-size 100 -o stages.tsv`,
		Flags: slices.Concat([]cli.Flag{
			&cli.Int64Flag{Name: "max-clusters", Base: 10, Usage: "make at most `K` clusters", DefaultText: "2.25 n / Q"},
			&cli.Int64Flag{Name: "max-size", Base: 10, Usage: "put at most `Q` vertices in a cluster", DefaultText: "2.25 n / K, or 1.5 sqrt(n)"},
			&cli.BoolFlag{Name: "directed", Usage: "read each edge as an arc from its first end to its second, and keep their order", DisableDefaultText: true},
			outputFormatFlag(), overwriteFlag(),
		}, runFlags("write the clusters to `PATH`, not to standard output"), without(inputFlags(), "vertex-weights"), engineFlags()),
		Action: action(runCluster),
	}
}

type clusterSummary struct {
	wdfs.Outline
	measure.Quality
	inputSummary
	engineSummary
	Seconds seconds `json:"seconds"`
}

func runCluster(c *call) error {
	if c.NArg() == 0 {
		return wrongCall(c.Context, "name a graph, as in 'sunder cluster edges.csv'")
	}
	for _, bound := range []string{"max-clusters", "max-size"} {
		if c.IsSet(bound) && c.Int64(bound) < 1 {
			return wrongCall(c.Context, "--%s is %d, and must be 1 or more", bound, c.Int64(bound))
		}
	}
	options := wdfs.Options{
		Bounds:   wdfs.Bounds{Clusters: c.Int64("max-clusters"), Size: c.Int64("max-size")},
		Directed: c.Bool("directed"), Seed: c.Uint64("seed"), Threads: c.threads,
	}
	engine, err := c.engine(c.Args().Slice())
	if err = cmp.Or(err, c.checkOutput(c.inputPaths()...)); err != nil {
		return err
	}
	var summary clusterSummary
	if engine == memoryEngine {
		err = c.clusterInMemory(options, &summary)
	} else {
		err = c.clusterByJobs(engine, options, &summary)
	}
	if err != nil {
		return err
	}
	summary.Engine, summary.Seconds = engine, c.seconds
	return c.finish(summary, slices.Concat(summary.inputSummary.rows(), summary.clusterRows(), summary.engineSummary.rows(), []row{c.seconds.row()}))
}

func (s clusterSummary) clusterRows() []row {
	rows := qualityRows(s.Quality)
	rows[1] = rowf("clusters", "%s of at most %s, the largest with %s of at most %s vertices",
		grouped(s.Count), grouped(s.Clusters), grouped(s.Largest), grouped(s.Size))
	switch cycles := s.Cycles; {
	case cycles == nil:
		return rows
	case cycles.Split > 0:
		return append(rows, rowf("cycles", "%s, the largest of %s vertices; %s did not fit one cluster, so some arcs lead back",
			grouped(cycles.All), grouped(cycles.Longest), grouped(cycles.Split)))
	default:
		return append(rows, rowf("cycles", "%s, none split; no arc leads to an earlier cluster", grouped(cycles.All)))
	}
}

func (c *call) clusterInMemory(options wdfs.Options, summary *clusterSummary) error {
	to, err := c.destination()
	if err != nil {
		return err
	}
	input, arcs, err := c.readForClusters(options.Directed)
	if err != nil {
		return err
	}
	g := input.Graph
	if g.VertexWeights != nil {
		progress.Note(c.ctx, "the graph's vertex weights are ignored, since --max-size counts vertices")
		g.VertexWeights = nil
	}
	if err := memory.Check(wdfs.Bytes(g), "clustering"); err != nil {
		return err
	}
	clusters, outline, err := wdfs.Run(c.ctx, g, arcs, options)
	if err != nil {
		return err
	}
	summary.Outline, summary.inputSummary = outline, summarizeInput(input.Description, input.Repairs)
	if summary.Quality, err = measure.Partition(g, clusters, outline.Count, c.threads); err != nil {
		return err
	}
	c.lap(&c.seconds.Partition)
	return c.writeParts(to, input.IDs, "cluster", clusters)
}

// readForClusters reads the graph and, if directed, the ends of its arcs too.
func (c *call) readForClusters(directed bool) (*graphio.Input, []int32, error) {
	if !directed {
		input, err := c.readGraph(c.Args().Slice())
		return input, nil, err
	}
	options, err := c.inputOptions()
	if err != nil {
		return nil, nil, err
	}
	progress.Phase(c.ctx, "reading")
	defer c.lap(&c.seconds.Read)
	arcs, err := graphio.ReadDirected(c.ctx, c.Args().Slice(), options)
	if err != nil {
		return nil, nil, err
	}
	g, repairs, err := graph.Build(arcs.From.Len(), c.threads, arcs.EdgeList)
	if err != nil {
		return nil, nil, err
	}
	g.Decimals, g.VertexWeights = arcs.Decimals, arcs.VertexWeights
	return &graphio.Input{Graph: g, IDs: arcs.From, Repairs: repairs, Description: arcs.Description}, arcs.Ends, nil
}

func (c *call) clusterByJobs(engine string, options wdfs.Options, summary *clusterSummary) error {
	entry, err := c.planFor(engine, "")
	if err != nil {
		return err
	}
	request, err := c.request(c.Args().Slice())
	if err != nil {
		return err
	}
	if err := plans.AskClusters(&request, options); err != nil {
		return err
	}
	state, err := c.runPlan(engine, entry, request, &summary.engineSummary)
	if err != nil {
		return err
	}
	summary.Quality, summary.inputSummary = *state.Quality, summarizeInput(graphio.Description(state.Description), state.Repairs)
	return json.Unmarshal(state.Own[plans.OutlineKey], &summary.Outline)
}
