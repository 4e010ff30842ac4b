package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/sunder"
)

func doctorCommand() *cli.Command {
	return command(cli.Command{
		Name:  "doctor",
		Usage: "check that Sunder can run on your Hadoop cluster",
		Description: `Checks the configuration, the stage binaries, Java, the hadoop command, the
streaming jar, HDFS and YARN, and says what to do about each that fails.

Examples:

   sunder doctor
   sunder doctor --job --queue batch`,
	}, usages{
		"job":      "also run a stage on a worker, in one small job",
		"work-dir": "try writing in `DIR`|your home on HDFS",
		"queue":    "submit that job to the YARN queue `NAME`",
		"D":        "set a Hadoop property, as `NAME=VALUE`",
	}, func(c *call, r *sunder.DoctorRequest) error {
		r.Found = func(f sunder.Finding) {
			fmt.Fprintf(c.stdout, "%-8s %-14s %s\n", strings.Replace(f.Verdict, "failed", "FAILED", 1), f.Check, f.Text)
		}
		_, err := sunder.Doctor(c.ctx, *r)
		return err
	})
}
