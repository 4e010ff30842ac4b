package main

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/partition"
)

// constraintFlags are taken by partition, which meets them, and by evaluate, which checks them.
func constraintFlags() []cli.Flag {
	file := func(name, usage string) cli.Flag {
		return &cli.StringFlag{Name: name, Usage: usage, TakesFile: true, Category: constraintCategory}
	}
	return []cli.Flag{
		&cli.Float64Flag{Name: "edge-imbalance", Usage: "also let a part's sum of degrees exceed its share by at most this `FRACTION`", DefaultText: "no bound", Category: constraintCategory},
		&cli.StringFlag{Name: "objective", Usage: "lower the `GOAL` cut, or max-part-cut, the largest cut of any one part", DefaultText: "cut", Category: constraintCategory},
		&cli.StringFlag{Name: "sizes", Usage: "give the parts these `SHARES` of the weight: 4,2,1,1", DefaultText: "even", Category: constraintCategory},
		file("fixed", "pin vertices by a `FILE` of vertex<TAB>part"),
		file("together", "keep groups whole by a `FILE` of vertex<TAB>group"),
		file("from", "start from the older partition in `PARTS`"),
		&cli.Float64Flag{Name: "max-moves", Value: 1, Usage: "move at most this `FRACTION` of the older partition's vertices", Category: constraintCategory},
	}
}

func movesFlag() cli.Flag {
	return &cli.StringFlag{Name: "moves", Usage: "list vertex, old part and new part in `FILE`", TakesFile: true, Category: constraintCategory}
}

// constrain copies the flags into options. A list that comes from a file is left
// empty but not nil, so that options.Check sees it before the graph is read.
func (c *call) constrain(options *partition.Options) error {
	options.Objective, options.MaxMoves = c.String("objective"), c.Float64("max-moves")
	if c.IsSet("edge-imbalance") {
		options.EdgeImbalance = new(c.Float64("edge-imbalance"))
	}
	if c.IsSet("sizes") {
		for text := range strings.SplitSeq(c.String("sizes"), ",") {
			size, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
			if err != nil {
				return wrongCall(c.Context, "--sizes holds %s, and takes numbers such as 4,2,1,1", fault.Quote(text))
			}
			options.Sizes = append(options.Sizes, size)
		}
	}
	for flag, list := range map[string]*[]int32{"fixed": &options.Fixed, "together": &options.Together, "from": &options.From} {
		if c.IsSet(flag) {
			*list = []int32{}
		}
	}
	if !c.IsSet("from") && (c.IsSet("max-moves") || c.IsSet("moves")) {
		return wrongCall(c.Context, "--max-moves and --moves need --from, the partition to move from")
	}
	if !c.IsSet("moves") {
		return nil
	}
	_, err := c.movesDestination()
	return err
}

// readConstraints fills the lists that constrain left empty.
func (c *call) readConstraints(input *graphio.Input, options *partition.Options) (err error) {
	if options.Fixed != nil {
		options.Fixed, err = c.readVertexNumbers(c.String("fixed"), input.IDs, nil)
	}
	if options.Together != nil && err == nil {
		options.Together, err = c.readGroups(c.String("together"), input.IDs)
	}
	if options.From != nil && err == nil {
		var unknown int64
		if options.From, err = c.readVertexNumbers(c.String("from"), input.IDs, &unknown); unknown > 0 {
			progress.Note(c.ctx, "%s has %d vertices that are not in the graph", c.String("from"), unknown)
		}
	}
	return err
}

// readGroups reads rows of an id and the name of its group, which is any text.
func (c *call) readGroups(path string, ids *graphio.IDs) ([]int32, error) {
	groups, numbers := slices.Repeat([]int32{partition.Free}, ids.Len()), map[string]int32{}
	return groups, table.Read(c.ctx, path, table.Groups, func(row table.Row) error {
		if len(row.Fields) != 2 {
			return row.Fault("found %d fields; give a vertex and its group", len(row.Fields))
		}
		group, seen := numbers[string(row.Fields[1])]
		if !seen {
			group = int32(len(numbers))
			numbers[string(row.Fields[1])] = group
		}
		switch v, known := ids.Lookup(row.Fields[0]); {
		case !known:
			return row.Fault("the vertex %s is not in the graph; remove the line", fault.Quote(row.Fields[0]))
		case groups[v] != partition.Free && groups[v] != group:
			return row.Fault("the vertex %s is in another group already; give both groups one name", fault.Quote(row.Fields[0]))
		default:
			groups[v] = group
			return nil
		}
	})
}

// movesDestination says where --moves goes, and refuses what could not be written.
func (c *call) movesDestination() (to table.Destination, err error) {
	to = table.Destination{Path: c.String("moves"), Overwrite: c.Bool("overwrite")}
	moves, _ := filepath.Abs(to.Path)
	if output, _ := filepath.Abs(c.output); to.Path == "" || moves == output {
		return to, wrongCall(c.Context, "--moves needs a file of its own, apart from -o")
	}
	if to.Format, err = table.Choose("", to.Path); to.Format == table.Metis {
		to.Format = table.TSV // a part file has room for one number a row
	}
	return to, cmp.Or(err, checkWritable(to.Path, c.inputPaths()...), to.Check(c.ctx))
}

// reportMoves gives the summary its field "moved", and writes the file of --moves.
func (c *call) reportMoves(input *graphio.Input, options partition.Options, parts []int32) error {
	if options.From == nil {
		return nil
	}
	progress.Figure(c.ctx, "moved", partition.Moved(options.From, parts))
	if !c.IsSet("moves") {
		return nil
	}
	to, err := c.movesDestination()
	if err != nil {
		return err
	}
	columns := []table.Column{{Name: "vertex"}, {Name: "old_part", Kind: table.Integer}, {Name: "new_part", Kind: table.Integer}}
	return table.Write(c.ctx, to, columns, func(w *table.Writer) error {
		for v, home := range options.From {
			if home == partition.Free || home == parts[v] {
				continue
			}
			w.Text(input.IDs.Append(nil, int32(v)))
			w.Int(int64(home))
			w.Int(int64(parts[v]))
			if err := w.EndRow(); err != nil {
				return err
			}
		}
		return nil
	})
}

// checkConstraints says in evaluate's summary which constraints a partition meets,
// if the call names any, and in notes where the others are broken.
func (c *call) checkConstraints(input *graphio.Input, parts []int32, options *partition.Options) error {
	if !slices.ContainsFunc(append(constraintFlags(), imbalanceFlag()), func(flag cli.Flag) bool { return c.IsSet(flag.Names()[0]) }) {
		return nil
	}
	if err := c.constrain(options); err != nil {
		return err
	}
	if err := c.readConstraints(input, options); err != nil {
		return err
	}
	verdicts, err := partition.Verify(input.Graph, parts, *options)
	if err != nil {
		return err
	}
	met := map[string]bool{}
	for _, verdict := range verdicts {
		if met[verdict.Constraint] = verdict.Breach == ""; verdict.Breach != "" {
			progress.Note(c.ctx, "%s is not met: %s", verdict.Constraint, verdict.Breach)
		}
	}
	progress.Figure(c.ctx, "constraints", met)
	return c.reportMoves(input, *options, parts)
}
