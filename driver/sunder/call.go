package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/parallel"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// A call is one run of a command that takes runFlags.
type call struct {
	*cli.Context
	ctx     context.Context // carries the display
	display *display
	threads int
	output  string // empty for standard output
	seconds seconds

	start, lastLap time.Time
}

// seconds is the summary field of that name.
type seconds struct {
	Read      float64 `json:"read"`
	Partition float64 `json:"partition"`
	Write     float64 `json:"write"`
	Total     float64 `json:"total"`
}

// action turns the body of a command into what the library calls.
func action(body func(*call) error) cli.ActionFunc {
	return func(context *cli.Context) error {
		if context.IsSet("threads") && context.Int("threads") < 1 {
			return wrongCall(context, "--threads is %d, and must be 1 or more", context.Int("threads"))
		}
		c := &call{Context: context, threads: parallel.Threads(context.Int("threads")), start: time.Now()}
		if c.output = c.String("output"); c.output == "-" {
			c.output = ""
		}
		c.lastLap = c.start
		c.display = newDisplay(c.Bool("quiet"))
		defer c.display.clear()
		c.ctx = progress.Watched(context.Context, c.display)
		if err := body(c); !errors.Is(err, errPlanOnly) {
			return err
		}
		return nil
	}
}

// inputPaths lists what the command reads: its arguments, and the files that its flags name.
func (c *call) inputPaths() []string {
	paths := c.Args().Slice()
	for _, flag := range []string{"vertex-weights", "fixed", "together", "from"} {
		if c.IsSet(flag) {
			paths = append(paths, c.String(flag))
		}
	}
	return paths
}

// checkOutput refuses, before any work, an -o that cannot be written or that
// would replace one of the inputs.
func (c *call) checkOutput(inputs ...string) error {
	if c.output == "" && c.Bool("json") {
		return wrongCall(c.Context, "--json needs -o, because the result would go to standard output too")
	}
	return checkWritable(c.output, inputs...)
}

func checkWritable(path string, inputs ...string) error {
	if path == "" || !storage.IsLocal(path) {
		return nil
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fault.At(path, 0, "there is no folder %s to write in; make it first", filepath.Dir(path))
	}
	existing, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // nothing is there to replace
	}
	if existing.IsDir() {
		return fault.At(path, 0, "this is a folder; name a file to write")
	}
	for _, input := range inputs {
		matches, _ := filepath.Glob(input) // a name that is no pattern has none
		inFolder := filepath.Join(input, filepath.Base(path))
		for _, name := range append(matches, input, inFolder) {
			if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() && os.SameFile(info, existing) {
				return fault.At(path, 0, "this is an input, and inputs are never changed; name another file to write")
			}
		}
	}
	return nil
}

// lap adds the time since the last lap to one of c.seconds.
func (c *call) lap(phase *float64) { c.lapAt(phase, time.Now()) }

// lapAt is lap for a phase that ended then. One that ended before a resume took no time.
func (c *call) lapAt(phase *float64, then time.Time) {
	if then.After(c.lastLap) {
		*phase += then.Sub(c.lastLap).Seconds()
		c.seconds.Total, c.lastLap = then.Sub(c.start).Seconds(), then
	}
}

// finish prints the summary, with the figures that the run reported: as rows for
// a person, and as JSON if that was asked for.
func (c *call) finish(summary any, rows []row) error {
	c.display.print(c.formatSummary(rows))
	if !c.Bool("json") {
		return nil
	}
	object, err := joinObjects(summary, c.display.figures)
	if err == nil {
		_, err = fmt.Printf("%s\n", object)
	}
	return err
}

// deliver is finish for a command whose summary is its result.
func (c *call) deliver(summary any, rows []row) (err error) {
	c.display.clear()
	result := []byte(c.formatSummary(rows))
	if c.Bool("json") {
		if result, err = joinObjects(summary, c.display.figures); err != nil {
			return err
		}
		result = append(result, '\n')
	}
	if c.output != "" {
		if err := storage.WriteFile(c.ctx, c.output, result); err != nil || !c.Bool("json") {
			return err
		}
	}
	_, err = os.Stdout.Write(result)
	return err
}

func (c *call) formatSummary(rows []row) string {
	for _, name := range slices.Sorted(maps.Keys(c.display.figures)) {
		rows = append(rows, row{strings.ReplaceAll(name, "_", " "), formatFigure(c.display.figures[name])})
	}
	return formatRows(rows)
}
