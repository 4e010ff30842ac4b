package main

import (
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func TestFlagsFirst(t *testing.T) {
	leaf := &cli.Command{Name: "run", Flags: []cli.Flag{&cli.IntFlag{Name: "k"}, &cli.BoolFlag{Name: "json"}, &cli.StringSliceFlag{Name: "D"}}}
	tree := []*cli.Command{leaf, {Name: "group", Subcommands: []*cli.Command{leaf}}}
	for call, want := range map[string]string{
		"run g -k 4 --json h":    "run -k 4 --json -- g h",
		"run - -k -1":            "run -k -1 -- -",
		"run g -k16 -Da=b -k=2":  "run -k 16 -D a=b -k=2 -- g",
		"run g -- -k":            "run -- g -k",
		"run g -k":               "run -k",
		"run g --help":           "run --help",
		"group run dir -D a=1,2": "group run -D a=1,2 -- dir",
		"other g -k 4":           "other g -k 4",
	} {
		if got := strings.Join(flagsFirst(tree, strings.Fields(call)), " "); got != want {
			t.Errorf("%s: got %q, want %q", call, got, want)
		}
	}
}
