package main

import (
	"bufio"
	"cmp"
	"io"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/partition"
	"github.com/sunder-graph/sunder/pkg/results/report"
)

func reportCommand() *cli.Command {
	bounds := slices.DeleteFunc(constraintFlags(), func(flag cli.Flag) bool {
		return !slices.Contains([]string{"edge-imbalance", "sizes"}, flag.Names()[0])
	})
	return &cli.Command{
		Name:      "report",
		Usage:     "draw one partition, or several side by side, on an HTML page",
		ArgsUsage: "GRAPH PARTS...",
		Description: `The page is one file, and needs no network. Its bounds are those of --imbalance,
--edge-imbalance and --sizes.

Examples:

   sunder report edges.csv parts.tsv -o report.html
   sunder report mesh.graph parts.tsv mesh.graph.part.16 -o compared.html`,
		Flags:  slices.Concat([]cli.Flag{imbalanceFlag()}, runFlags("write the page to `PATH`, not to standard output"), inputFlags(), bounds),
		Action: action(runReport),
	}
}

type reportSummary struct {
	Partitions []reportedPartition `json:"partitions"`
	inputSummary
	Seconds seconds `json:"seconds"`
}

type reportedPartition struct {
	Path string `json:"path"`
	measure.Quality
}

func runReport(c *call) error {
	if c.NArg() < 2 {
		return wrongCall(c.Context, "name a graph and its partitions, as in 'sunder report edges.csv parts.tsv -o report.html'")
	}
	to, bounds := table.Destination{Path: c.output, Format: "html"}, partition.Options{Imbalance: c.Float64("imbalance")}
	if err := cmp.Or(c.constrain(&bounds), c.checkOutput(c.inputPaths()...), to.Check(c.ctx)); err != nil {
		return err
	}
	input, err := c.readGraph(c.Args().Slice()[:1])
	if err != nil {
		return err
	}
	page := report.Report{
		Title: filepath.Base(c.Args().First()), Graph: input.Graph, Name: input.IDs.Text,
		Imbalance: bounds.Imbalance, EdgeImbalance: bounds.EdgeImbalance, Sizes: bounds.Sizes, Seed: c.Uint64("seed"), Threads: c.threads,
	}
	if page.Partitions, err = c.readPartitions(c.Args().Tail(), input.IDs, bounds); err != nil {
		return err
	}
	c.lap(&c.seconds.Read)

	var qualities []measure.Quality
	err = to.Write(c.ctx, func(out io.Writer) (err error) {
		buffered := bufio.NewWriter(out)
		qualities, err = page.Write(c.ctx, buffered)
		return cmp.Or(err, buffered.Flush())
	})
	if err != nil {
		return err
	}
	c.lap(&c.seconds.Write)
	summary := reportSummary{inputSummary: summarizeInput(input.Description, input.Repairs), Seconds: c.seconds}
	rows := summary.rows()
	for i, path := range c.Args().Tail() {
		summary.Partitions = append(summary.Partitions, reportedPartition{path, qualities[i]})
		rows = append(rows, rowf("partition", "%s: %s parts, %.2f%% cut", path, grouped(qualities[i].K), 100*qualities[i].CutFraction))
	}
	return c.finish(summary, append(rows, row{"page", c.output}))
}

// readPartitions names each by its file, or by its whole path if two files share a name.
func (c *call) readPartitions(paths []string, ids *graphio.IDs, bounds partition.Options) ([]report.Partition, error) {
	partitions := make([]report.Partition, len(paths))
	for i, path := range paths {
		if ofEdges, err := c.isEdgePartition(path); err != nil || ofEdges {
			return nil, cmp.Or(err, fault.At(path, 0, "this partitions edges, and a report shows partitions of vertices; use 'sunder evaluate'"))
		}
		parts, k, err := c.readParts(path, ids)
		if bounds.K = k; err != nil {
			return nil, err
		}
		if err := bounds.Check(); err != nil {
			return nil, err
		}
		partitions[i] = report.Partition{Name: filepath.Base(path), Parts: parts, K: k}
		if slices.ContainsFunc(paths, func(other string) bool { return other != path && filepath.Base(other) == filepath.Base(path) }) {
			partitions[i].Name = path
		}
	}
	return partitions, nil
}
