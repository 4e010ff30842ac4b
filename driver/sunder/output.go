package main

import (
	"os"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
)

func outputFormatFlag() cli.Flag {
	return &cli.StringFlag{Name: "output-format", Usage: "write `FORMAT`: tsv, csv, metis, avro or parquet", DefaultText: "by the name after -o, else tsv", Category: outputCategory}
}

func overwriteFlag() cli.Flag {
	return &cli.BoolFlag{Name: "overwrite", Usage: "replace an earlier result on HDFS", DisableDefaultText: true, Category: outputCategory}
}

// destination says where the result goes and in what format. Call it before
// any work, since it refuses what could not be written.
func (c *call) destination() (table.Destination, error) {
	format, err := table.Choose(c.String("output-format"), c.output)
	if err != nil {
		return table.Destination{}, err
	}
	return c.destinationAs(format)
}

func (c *call) destinationAs(format table.Format) (table.Destination, error) {
	to := table.Destination{Path: c.output, Format: format, Overwrite: c.Bool("overwrite")}
	if to.Path == "" && (format == table.Avro || format == table.Parquet) && term.IsTerminal(int(os.Stdout.Fd())) {
		return to, wrongCall(c.Context, "%s is binary and would go to the terminal, so name a file with -o", format)
	}
	return to, to.Check(c.ctx)
}

// writeParts writes each vertex's id and its number in parts, under that
// column's name, and counts the time as writing.
func (c *call) writeParts(to table.Destination, ids *graphio.IDs, column string, parts []int32) error {
	progress.Phase(c.ctx, "writing")
	if to.Path == "" {
		c.display.clear()
	}
	defer c.lap(&c.seconds.Write)
	return table.Write(c.ctx, to, []table.Column{{Name: "vertex"}, {Name: column, Kind: table.Integer}}, func(w *table.Writer) error {
		var id []byte
		for v, part := range parts {
			id = ids.Append(id[:0], int32(v))
			w.Text(id)
			w.Int(int64(part))
			if err := w.EndRow(); err != nil {
				return err
			}
		}
		return nil
	})
}
