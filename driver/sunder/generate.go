package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/graph/generate"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:        "generate",
		Usage:       "make a seeded graph of any size",
		Description: "Example:\n\n   sunder generate ws --vertices 1000000 -o ws.tsv",
		Subcommands: []*cli.Command{
			familyCommand("ws", "a small world: a ring with shortcuts (Watts, Strogatz and Newman)", smallWorld,
				degreeFlag(10, "join each vertex to its `D` nearest in the ring"),
				&cli.Float64Flag{Name: "shortcuts", Value: 0.1, Usage: "add a shortcut for this `FRACTION` of the ring's edges"},
				&cli.BoolFlag{Name: "rewire", Usage: "let a shortcut replace its ring edge", DisableDefaultText: true}),
			familyCommand("ba", "hubs by preferential attachment (Barabási and Albert)", preferential,
				degreeFlag(10, "link each new vertex to half of `D` older ones")),
			familyCommand("plc", "hubs and triangles: a power-law cluster graph (Holme and Kim)", preferential,
				degreeFlag(10, "link each new vertex to half of `D` older ones"),
				&cli.Float64Flag{Name: "triangles", Value: 0.5, Usage: "let a link close a triangle with this `CHANCE`"}),
			familyCommand("rmat", "a recursive matrix, skewed like a web graph", rmat,
				degreeFlag(16, "the mean degree `D`, with edges that repeat"),
				&cli.Float64Flag{Name: "a", Value: 0.57, Usage: "the `CHANCE` of the top left quadrant"},
				&cli.Float64Flag{Name: "b", Value: 0.19, Usage: "the `CHANCE` of the top right quadrant"},
				&cli.Float64Flag{Name: "c", Value: 0.19, Usage: "the `CHANCE` of the bottom left quadrant"}),
			familyCommand("grid", "a square or cubic mesh", grid,
				&cli.IntFlag{Name: "dimensions", Value: 2, Base: 10, Usage: "`D` is 1 for a path, 2 for a square, 3 for a cube"}),
			familyCommand("bipartite", "users and items, with power-law degrees on both sides", bipartite,
				&cli.IntFlag{Name: "right", Base: 10, Usage: "put `N` of the vertices on the right, the smaller side", DefaultText: "a quarter"},
				degreeFlag(8, "let a left vertex pick `D` right ones on average"),
				&cli.Float64Flag{Name: "exponent", Value: 2.5, Usage: "the power law's `EXPONENT`; a lower one makes larger hubs"},
				&cli.IntFlag{Name: "communities", Value: 1, Base: 10, Usage: "plant `N` communities"},
				&cli.Float64Flag{Name: "mixing", Value: 0.1, Usage: "let this `FRACTION` of the picks go to any community"}),
		},
	}
}

// A family is a kind of graph with its parameters.
type family interface {
	Model(seed uint64) (generate.Model, error)
}

func smallWorld(c *call, vertices int) family {
	return generate.SmallWorld{Vertices: vertices, Degree: c.Int("degree"), Shortcuts: c.Float64("shortcuts"), Rewire: c.Bool("rewire")}
}

func preferential(c *call, vertices int) family {
	return generate.Preferential{Vertices: vertices, Degree: c.Int("degree"), Triangles: c.Float64("triangles")}
}

func rmat(c *call, vertices int) family {
	return generate.RMAT{Vertices: vertices, Degree: c.Int("degree"), A: c.Float64("a"), B: c.Float64("b"), C: c.Float64("c")}
}

func grid(c *call, vertices int) family {
	return generate.Grid{Vertices: vertices, Dimensions: c.Int("dimensions")}
}

func bipartite(c *call, vertices int) family {
	right := max(vertices/4, 1)
	if c.IsSet("right") {
		right = c.Int("right")
	}
	return generate.Bipartite{
		Vertices: vertices, Right: right, Degree: c.Int("degree"), Exponent: c.Float64("exponent"),
		Communities: c.Int("communities"), Mixing: c.Float64("mixing"),
	}
}

func degreeFlag(value int, usage string) cli.Flag {
	return &cli.IntFlag{Name: "degree", Value: value, Base: 10, Usage: usage}
}

func familyCommand(name, usage string, describe func(c *call, vertices int) family, parameters ...cli.Flag) *cli.Command {
	return &cli.Command{
		Name:        name,
		Usage:       usage,
		Description: "Example:\n\n   sunder generate " + name + " --vertices 1000000 -o " + name + ".tsv",
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "vertices", Base: 10, Usage: "make exactly `N` vertices, numbered from 0", DefaultText: "none"},
			&cli.BoolFlag{Name: "scramble", Usage: "renumber the vertices at random, so that ids reveal no structure", DisableDefaultText: true},
			outputFormatFlag(), overwriteFlag(),
		}, parameters, runFlags("write the edges to `PATH`")),
		Action: action(func(c *call) error {
			if c.Args().Present() || !c.IsSet("vertices") {
				return wrongCall(c.Context, "give the size as --vertices N, and no other argument than flags")
			}
			model, err := describe(c, c.Int("vertices")).Model(c.Uint64("seed"))
			if err != nil {
				return err
			}
			if c.Bool("scramble") {
				model = model.Scrambled(c.Uint64("seed"))
			}
			return c.writeModel(model)
		}),
	}
}
