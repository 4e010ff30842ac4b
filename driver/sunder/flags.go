package main

import (
	"github.com/urfave/cli/v2"
)

// Headings of --help.
const (
	inputCategory      = "Input:"
	outputCategory     = "Output:"
	engineCategory     = "Engines:"
	constraintCategory = "Constraints:"
)

// runFlags are the flags of every command that does work. outputUsage says what -o names.
func runFlags(outputUsage string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: outputUsage, TakesFile: true, Category: outputCategory},
		&cli.BoolFlag{Name: "json", Usage: "print the summary to standard output as one JSON object", DisableDefaultText: true, Category: outputCategory},
		&cli.BoolFlag{Name: "quiet", Usage: "print no progress, notes or summary", DisableDefaultText: true, Category: outputCategory},
		&cli.Uint64Flag{Name: "seed", Value: 1, Base: 10, Usage: "the `NUMBER` that decides every random choice"},
		&cli.IntFlag{Name: "threads", Base: 10, Usage: "run on `N` threads; the result is the same for any N", DefaultText: "every CPU"},
	}
}

func kFlag() cli.Flag {
	return &cli.IntFlag{Name: "k", Base: 10, Usage: "make `K` parts", DefaultText: "none"}
}

func imbalanceFlag() cli.Flag {
	return &cli.Float64Flag{Name: "imbalance", Value: 0.03, Usage: "let a part exceed its share by this `FRACTION`"}
}
