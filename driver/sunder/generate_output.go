package main

import (
	"cmp"
	"io"
	"slices"

	"github.com/sunder-graph/sunder/pkg/base/memory"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graph/generate"
	"github.com/sunder-graph/sunder/pkg/graphio/export"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

type generateSummary struct {
	Vertices int     `json:"vertices"`
	Edges    int64   `json:"edges"`
	Seconds  seconds `json:"seconds"`
}

func (c *call) writeModel(model generate.Model) error {
	format, err := export.Choose(c.String("output-format"), c.output)
	if err != nil {
		return err
	}
	as := table.Format(format.Name)
	if as == "edgelist" {
		as = table.TSV
	}
	if _, err := table.Choose(string(as), ""); err != nil {
		return wrongCall(c.Context, "generate does not write %s, so write an edge list and pass it to 'sunder convert'", as)
	}
	to, err := c.destinationAs(as)
	if err = cmp.Or(c.checkOutput(), err); err != nil {
		return err
	}
	progress.Phase(c.ctx, "generating")
	var edges int64
	if as == table.Metis {
		edges, err = c.buildModel(model, format, to)
	} else {
		edges, err = c.streamModel(model, to)
	}
	if err != nil {
		return err
	}
	c.lap(&c.seconds.Write)
	return c.finish(generateSummary{model.Vertices(), edges, c.seconds}, []row{
		rowf("graph", "%s vertices, %s edges", grouped(model.Vertices()), grouped(edges)),
		rowf("seconds", "%.2f", c.seconds.Total),
	})
}

func (c *call) streamModel(model generate.Model, to table.Destination) (edges int64, err error) {
	ctx := c.ctx
	if to.Path == "" { // a progress line would mix with the edges
		c.display.clear()
		ctx = progress.Watched(ctx, nil)
	}
	columns := []table.Column{{Name: "source", Kind: table.Integer}, {Name: "target", Kind: table.Integer}}
	err = table.Write(ctx, to, columns, func(w *table.Writer) error {
		return model.Stream(ctx, c.threads, func(ends []int) error {
			edges += int64(len(ends) / 2)
			for edge := range slices.Chunk(ends, 2) {
				w.Int(int64(edge[0]))
				w.Int(int64(edge[1]))
				if err := w.EndRow(); err != nil {
					return err
				}
			}
			return nil
		})
	})
	return edges, err
}

// buildModel writes a METIS file, which needs all the neighbours of a vertex at once.
func (c *call) buildModel(model generate.Model, format export.Format, to table.Destination) (edges int64, err error) {
	const bytesPerEnd = 8 // in the list of edges, and in the graph
	if memory.Check(bytesPerEnd*model.Ends(), "a METIS file") != nil {
		return 0, wrongCall(c.Context, "a METIS file is built in memory, and this one would not fit, so write an edge list")
	}
	g, err := model.Graph(c.ctx, c.threads)
	if err != nil {
		return 0, err
	}
	c.display.clear()
	// The format numbers the vertices itself, and asks for no ids.
	return g.Edges(), to.Write(c.ctx, func(out io.Writer) error { return format.Write(c.ctx, out, g, nil) })
}
