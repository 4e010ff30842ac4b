package main

import (
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
)

// inputFlags are the flags of every command that reads a graph.
func inputFlags() []cli.Flag {
	text := func(name, usage, otherwise string) cli.Flag {
		return &cli.StringFlag{Name: name, Usage: usage, DefaultText: otherwise, Category: inputCategory}
	}
	toggle := func(name, usage string) cli.Flag {
		return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true, Category: inputCategory}
	}
	return []cli.Flag{
		text("format", "read the graph as `FORMAT`: "+strings.Join(source.Formats(), ", "), "by name and content"),
		text("columns", "the `COLUMNS` of the two ends, then of a weight, by position from 1 or by name: 2,4", "by the header, else 1,2"),
		text("separator", "the `CHARACTER` between fields, or tab, comma, semicolon, bar or space", "detected"),
		text("header", "whether the first row names the columns: `yes` or no", "detected"),
		text("decimal", "the decimal `MARK` of weights: point or comma", "detected"),
		text("ids", "which `NAME` of a GML, GraphML or Pajek vertex is its id: number or label", "number"),
		toggle("weighted", "take the column after the ends for the edge's weight"),
		toggle("unweighted", "ignore edge weights"),
		toggle("skip-bad-lines", "count and skip the lines that cannot be read"),
		&cli.StringFlag{Name: "vertex-weights", Usage: "weigh the vertices by a `FILE` of vertex<TAB>weight; each further column is balanced too", TakesFile: true, Category: inputCategory},
	}
}

func (c *call) inputOptions() (graphio.Options, error) {
	word := func(flag string) string { return strings.ToLower(c.String(flag)) }
	options := graphio.Options{
		Format: word("format"), IDs: word("ids"), Header: word("header"), Decimal: word("decimal"),
		Separator: c.String("separator"), VertexWeights: c.String("vertex-weights"),
		Weighted: c.Bool("weighted"), Unweighted: c.Bool("unweighted"), SkipBadLines: c.Bool("skip-bad-lines"),
		Threads: c.threads,
	}
	if c.IsSet("columns") {
		for column := range strings.SplitSeq(c.String("columns"), ",") {
			options.Columns = append(options.Columns, strings.TrimSpace(column))
		}
	}
	return options, source.Options(options).Check()
}

// readGraph reads a graph into memory, and counts the time as reading.
func (c *call) readGraph(paths []string) (*graphio.Input, error) {
	options, err := c.inputOptions()
	if err != nil {
		return nil, err
	}
	progress.Phase(c.ctx, "reading")
	input, err := graphio.Read(c.ctx, paths, options)
	debug.FreeOSMemory() // or the edge lists would count towards the next phase's peak
	c.lap(&c.seconds.Read)
	return input, err
}

// inputSummary is the part of a summary that says how the graph was read.
type inputSummary struct {
	Format   string        `json:"format"`
	Detected string        `json:"detected"`
	Weighted bool          `json:"weighted"`
	Repairs  graph.Repairs `json:"repairs"`
	Skipped  int64         `json:"skipped_lines"`
}

func summarizeInput(description graphio.Description, repairs graph.Repairs) inputSummary {
	return inputSummary{description.Format, description.Detected, description.Weighted, repairs, description.Skipped}
}

func (s inputSummary) rows() []row {
	var repairs []string
	for _, repair := range []struct {
		count       int64
		thing, done string
	}{
		{s.Repairs.Loops, "loop", "dropped"},
		{s.Repairs.Repeats, "repeat", "merged"},
		{s.Repairs.Reversed, "two-way pair", "merged"},
		{s.Repairs.OneWay, "one-way edge", "completed"},
		{s.Skipped, "bad line", "skipped"},
	} {
		if repair.count > 1 {
			repair.thing += "s"
		}
		if repair.count > 0 {
			repairs = append(repairs, grouped(repair.count)+" "+repair.thing+" "+repair.done)
		}
	}
	return []row{{"input", s.Detected}, {"repairs", strings.Join(repairs, ", ")}}
}
