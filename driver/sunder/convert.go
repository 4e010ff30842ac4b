package main

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/export"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a graph in another format",
		ArgsUsage: "GRAPH...",
		Description: "The graph is repaired as for partition: it comes out undirected, without loops or repeats.\n" +
			"A format that numbers the vertices gets an id map beside it.\n\n" +
			"Example:\n\n   sunder convert edges.csv -o edges.graph",
		Flags: slices.Concat(runFlags("write the graph to `PATH`"), inputFlags(), []cli.Flag{
			&cli.StringFlag{Name: "output-format", Usage: "write `FORMAT`: " + strings.Join(export.Names(), ", "), DefaultText: "by the name after -o, else edgelist", Category: outputCategory},
			&cli.StringFlag{Name: "id-map", Usage: "write vertex<TAB>number to `PATH`", DefaultText: "the name after -o plus .ids.tsv, if ids are replaced", TakesFile: true, Category: outputCategory},
			overwriteFlag(),
		}),
		Action: action(convert),
	}
}

type convertSummary struct {
	inputSummary
	Vertices     int     `json:"vertices"`
	Edges        int64   `json:"edges"`
	OutputFormat string  `json:"output_format"`
	IDMap        string  `json:"id_map,omitempty"`
	Seconds      seconds `json:"seconds"`
}

func convert(c *call) error {
	paths := c.Args().Slice()
	if len(paths) == 0 {
		return wrongCall(c.Context, "name the graph to convert")
	}
	if err := c.checkOutput(c.inputPaths()...); err != nil {
		return err
	}
	format, err := export.Choose(c.String("output-format"), c.output)
	if err != nil {
		return err
	}
	to, err := c.destinationAs(table.Format(format.Name))
	if err != nil {
		return err
	}
	input, err := c.readGraph(paths)
	if err != nil {
		return err
	}
	idMap, err := c.idMap(format, input.IDs)
	if err != nil {
		return err
	}
	progress.Phase(c.ctx, "writing")
	err = to.Write(c.ctx, func(out io.Writer) error {
		if err := format.Write(c.ctx, out, input.Graph, input.IDs); err != nil || idMap.Path == "" {
			return err
		}
		return export.WriteIDMap(c.ctx, idMap, input.IDs) // the graph appears only after its map
	})
	if err != nil {
		return err
	}
	c.lap(&c.seconds.Write)
	s := convertSummary{summarizeInput(input.Description, input.Repairs), input.Graph.Vertices(), input.Graph.Edges(), format.Name, idMap.Path, c.seconds}
	return c.finish(s, append(s.rows(),
		rowf("graph", "%s vertices, %s edges", grouped(s.Vertices), grouped(s.Edges)),
		rowf("output", "%s, as %s", cmp.Or(c.output, "standard output"), format.Name),
		row{"id map", idMap.Path},
		rowf("seconds", "%.2f (read %.2f, write %.2f)", s.Seconds.Total, s.Seconds.Read, s.Seconds.Write)))
}

// idMap says where the id map goes. Its Path is empty if none is written.
func (c *call) idMap(format export.Format, ids *graphio.IDs) (to table.Destination, err error) {
	to = table.Destination{Path: c.String("id-map"), Overwrite: c.Bool("overwrite")}
	switch {
	case to.Path != "" && filepath.Clean(to.Path) == filepath.Clean(c.output):
		return to, wrongCall(c.Context, "--id-map and -o name the same file")
	case to.Path != "":
	case !format.Renumbers(ids):
		return to, nil
	case c.output == "" || strings.HasPrefix(c.output, "/dev/"):
		progress.Note(c.ctx, "%s replaces the ids by numbers; pass --id-map PATH to keep the map", format.Name)
		return to, nil
	default:
		to.Path = strings.TrimRight(c.output, "/") + ".ids.tsv"
	}
	if to.Format, err = table.Choose("", to.Path); err != nil {
		return to, err
	}
	return to, cmp.Or(checkWritable(to.Path, c.inputPaths()...), to.Check(c.ctx))
}
