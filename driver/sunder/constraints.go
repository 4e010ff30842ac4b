package main

import (
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/graphio"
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
	return nil
}

// readConstraints fills the lists that constrain left empty.
func (c *call) readConstraints(input *graphio.Input, options *partition.Options) (err error) {
	if options.Fixed != nil {
		options.Fixed, err = c.readVertexNumbers(c.String("fixed"), input.IDs, nil)
	}
	if options.Together != nil && err == nil {
		options.Together, err = c.readVertexNumbers(c.String("together"), input.IDs, nil)
	}
	if options.From != nil && err == nil {
		var unknown int64
		if options.From, err = c.readVertexNumbers(c.String("from"), input.IDs, &unknown); unknown > 0 {
			progress.Note(c.ctx, "%s has %d vertices that are not in the graph", c.String("from"), unknown)
		}
	}
	return err
}

// reportMoves gives the summary its field "moved".
func (c *call) reportMoves(_ *graphio.Input, options partition.Options, parts []int32) error {
	if options.From == nil {
		return nil
	}
	moved := 0
	for v, home := range options.From {
		if home != partition.Free && home != parts[v] {
			moved++
		}
	}
	progress.Figure(c.ctx, "moved", moved)
	return nil
}

// checkConstraints says in evaluate's summary which constraints a partition meets.
func (c *call) checkConstraints(input *graphio.Input, parts []int32, k int) error {
	options := partition.Options{K: k, Imbalance: c.Float64("imbalance")}
	if err := c.constrain(&options); err != nil {
		return err
	}
	if err := c.readConstraints(input, &options); err != nil {
		return err
	}
	return c.reportMoves(input, options, parts)
}
