package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/runner/doctor"
	"github.com/sunder-graph/sunder/pkg/runner/hadoop"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
)

func doctorCommand() *cli.Command {
	return &cli.Command{
		Name:  "doctor",
		Usage: "check that Sunder can run on your Hadoop cluster",
		Description: `Checks the configuration, the stage binaries, Java, the hadoop command, the
streaming jar, HDFS and YARN, and says what to do about each that fails.

Examples:

   sunder doctor
   sunder doctor --job --queue batch`,
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "job", Usage: "also run a stage on a worker, in one small job", DisableDefaultText: true},
			&cli.StringFlag{Name: "work-dir", Usage: "try writing in `DIR`", DefaultText: "your home on HDFS"},
			&cli.StringFlag{Name: "queue", Usage: "submit that job to the YARN queue `NAME`"},
			&cli.StringSliceFlag{Name: "D", Usage: "set a Hadoop property, as `NAME=VALUE`"},
		},
		Action: action(runDoctor),
	}
}

func runDoctor(c *call) error {
	if c.NArg() > 0 {
		return wrongCall(c.Context, "doctor takes no arguments")
	}
	if c.IsSet("queue") && !c.Bool("job") {
		return wrongCall(c.Context, "--queue needs --job")
	}
	properties, err := c.properties()
	if err != nil {
		return err
	}
	options := doctor.Options{
		Options: hadoop.Options{TaskMemory: bytesize.GiB, Properties: properties, Queue: c.String("queue")},
		Dir:     cmp.Or(c.String("work-dir"), "."), RunJob: c.Bool("job"),
	}
	for _, entry := range plans.All() {
		options.Stages = append(options.Stages, entry.Plan.Stages()...)
	}
	slices.Sort(options.Stages)
	options.Stages = slices.Compact(options.Stages)

	var failed []string
	for finding := range doctor.Examine(progress.Watched(c.ctx, nil), options) {
		verdict, text := "ok", finding.Found
		if finding.Needs != "" {
			verdict, text = "skipped", "needs "+finding.Needs
		} else if finding.Err != nil {
			verdict, text, failed = "FAILED", finding.Err.Error(), append(failed, finding.Check)
		}
		fmt.Printf("%-8s %-14s %s\n", verdict, finding.Check, text)
	}
	if failed != nil {
		return fmt.Errorf("these checks failed: %s", strings.Join(failed, ", "))
	}
	return c.ctx.Err()
}
