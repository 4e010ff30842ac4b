package main

import (
	"cmp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/graphio/export"
	"github.com/sunder-graph/sunder/pkg/sunder"
)

func convertCommand() *cli.Command {
	return command(cli.Command{
		Name:      "convert",
		Usage:     "write a graph in another format",
		ArgsUsage: "GRAPH...",
		Description: `The graph is repaired as for partition: it comes out undirected, without loops
or repeats. A format that numbers the vertices gets an id map beside it.

Example:

   sunder convert edges.csv -o edges.graph`,
	}, usages{
		"output-format": "write `FORMAT`: " + strings.Join(export.Names(), ", ") + "|by the name after -o, else edgelist",
	}, func(c *call, r *sunder.ConvertRequest) error {
		r.Input.Paths = c.args
		return perform(c, sunder.Convert, r, &r.Settings, &r.Output, func(s sunder.ConvertSummary) []row {
			return append(inputRows(s.InputSummary), graphRow(int64(s.Vertices), s.Edges),
				rowf("output", "%s, as %s", cmp.Or(r.Output.Path, "standard output"), s.OutputFormat),
				row{"id map", s.IDMap},
				rowf("seconds", "%.2f (read %.2f, write %.2f)", s.Seconds.Total, s.Seconds.Read, s.Seconds.Write))
		})
	}, new(summaryFlags))
}

func generateCommand() *cli.Command {
	const attachment = "link each new vertex to half of `D` older ones|10"
	return &cli.Command{
		Name:        "generate",
		Usage:       "make a seeded graph of any size",
		Description: "Example:\n\n   sunder generate ws --vertices 1000000 -o ws.tsv",
		Subcommands: []*cli.Command{
			familyCommand("ws", "a small world: a ring with shortcuts (Watts, Strogatz and Newman)", usages{
				"degree":    "join each vertex to its `D` nearest in the ring|10",
				"shortcuts": "add a shortcut for this `FRACTION` of the ring's edges",
				"rewire":    "let a shortcut replace its ring edge",
			}),
			familyCommand("ba", "hubs by preferential attachment (Barabási and Albert)", usages{"degree": attachment}),
			familyCommand("plc", "hubs and triangles: a power-law cluster graph (Holme and Kim)", usages{
				"degree":    attachment,
				"triangles": "let a link close a triangle with this `CHANCE`",
			}),
			familyCommand("rmat", "a recursive matrix, skewed like a web graph", usages{
				"degree": "the mean degree `D`, with edges that repeat|16",
				"a":      "the `CHANCE` of the top left quadrant",
				"b":      "the `CHANCE` of the top right quadrant",
				"c":      "the `CHANCE` of the bottom left quadrant",
			}),
			familyCommand("grid", "a square or cubic mesh", usages{"dimensions": "`D` is 1 for a path, 2 for a square, 3 for a cube"}),
			familyCommand("bipartite", "users and items, with power-law degrees on both sides", usages{
				"right":       "put `N` of the vertices on the right, the smaller side|a quarter",
				"degree":      "let a left vertex pick `D` right ones on average|8",
				"exponent":    "the power law's `EXPONENT`; a lower one makes larger hubs",
				"communities": "plant `N` communities",
				"mixing":      "let this `FRACTION` of the picks go to any community",
			}),
		},
	}
}

func familyCommand(name, usage string, own usages) *cli.Command {
	own["vertices"] = "make exactly `N` vertices, numbered from 0"
	own["scramble"] = "renumber the vertices at random, so that ids reveal no structure"
	example := "Example:\n\n   sunder generate " + name + " --vertices 1000000 -o " + name + ".tsv"
	return command(cli.Command{Name: name, Usage: usage, Description: example}, own, func(c *call, r *sunder.GenerateRequest) error {
		r.Family = name
		return perform(c, sunder.Generate, r, &r.Settings, &r.Output, func(s sunder.GenerateSummary) []row {
			return []row{graphRow(int64(s.Vertices), s.Edges), totalRow(s.Seconds)}
		})
	}, new(summaryFlags))
}
