package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/partition"
)

func evaluateCommand() *cli.Command {
	return &cli.Command{
		Name:      "evaluate",
		Usage:     "measure any tool's partition",
		ArgsUsage: "GRAPH... PARTS",
		Description: `PARTS has vertex<TAB>part in any table format, or one part a line as METIS
writes it, or left<TAB>right<TAB>part for a partition of edges.

Examples:

   sunder evaluate edges.csv parts.tsv
   sunder evaluate mesh.graph mesh.graph.part.8 --json`,
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "k", Base: 10, Usage: "count `K` parts, even if the last are empty", DefaultText: "the highest part plus 1"},
			imbalanceFlag(), oneSidedFlag(),
		}, runFlags("write the figures to `PATH`, not to standard output"), inputFlags(), constraintFlags()),
		Action: action(runEvaluate),
	}
}

type evaluateSummary struct {
	measure.Quality
	inputSummary
}

func runEvaluate(c *call) error {
	if c.NArg() < 2 {
		return wrongCall(c.Context, "name a graph and its partition, as in 'sunder evaluate edges.csv parts.tsv'")
	}
	graphs, partsPath := c.Args().Slice()[:c.NArg()-1], c.Args().Get(c.NArg()-1)
	if err := checkWritable(c.output, c.inputPaths()...); err != nil {
		return err
	}
	if edges, err := c.isEdgePartition(partsPath); err != nil {
		return err
	} else if edges {
		return c.evaluateEdges(graphs, partsPath)
	}
	if c.IsSet("one-sided") {
		return wrongCall(c.Context, "%s is a partition of vertices, which --one-sided says nothing about; drop the flag", partsPath)
	}
	input, err := c.readGraph(graphs)
	if err != nil {
		return err
	}
	parts, k, err := c.readParts(partsPath, input.IDs)
	if err != nil {
		return err
	}
	if c.IsSet("k") {
		if c.Int("k") < k || c.Int("k") > max(k, len(parts)) {
			return fault.At(partsPath, 0, "it has the parts 0 to %d of %d vertices, and -k is %d; drop -k", k-1, len(parts), c.Int("k"))
		}
		k = c.Int("k")
	}
	options := partition.Options{K: k, Imbalance: c.Float64("imbalance"), Name: input.IDs.Text}
	if err := c.checkConstraints(input, parts, &options); err != nil {
		return err
	}
	summary := evaluateSummary{c.quality(input.Graph, parts, options), summarizeInput(input.Description, input.Repairs)}
	return c.deliver(summary, append(summary.rows(), qualityRows(summary.Quality)...))
}
