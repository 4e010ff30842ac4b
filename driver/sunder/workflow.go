package main

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/workflow"
)

func workflowCommand() *cli.Command {
	return &cli.Command{
		Name:  "workflow",
		Usage: "write an algorithm as an Oozie workflow, or run such files without Oozie",
		Description: `Examples:

   sunder workflow export --algorithm msp -o app
   sunder workflow run app -D input=edges.csv -D output=parts.tsv -D k=16`,
		Subcommands: slices.Concat([]*cli.Command{
			{
				Name:        "list",
				Usage:       "name the workflows, each with the command that it stands for",
				Description: "Example:\n\n   sunder workflow list",
				Action:      action(listWorkflows),
			},
			{
				Name:  "export",
				Usage: "write an Oozie 5 application: workflow files, job.properties and binaries",
				Description: `Example:

   sunder workflow export --algorithm multilevel -o app`,
				Flags: []cli.Flag{
					&cli.StringFlag{Name: "algorithm", Value: "multilevel", Usage: "the `NAME` of a workflow in 'sunder workflow list'"},
					&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the new folder `DIR`", TakesFile: true},
					&cli.StringFlag{Name: "cpu", Usage: "ship Linux binaries for the `CPU` amd64 or arm64", DefaultText: "this machine's binaries"},
					&cli.BoolFlag{Name: "no-binaries", Usage: "write the text files only", DisableDefaultText: true},
				},
				Action: action(exportWorkflow),
			},
			workflowRunCommand(),
		}, workflowActionCommands()),
	}
}

// workflowPlans is the plans under their workflows' names: that of the algorithm,
// unless two commands have an algorithm of that name.
func workflowPlans() []plans.Entry {
	entries, uses := plans.All(), map[string]int{}
	for _, entry := range entries {
		uses[entry.Algorithm]++
	}
	for i, entry := range entries {
		if entry.Algorithm != "" && uses[entry.Algorithm] == 1 {
			entries[i].Plan.Name = entry.Algorithm
		}
	}
	return entries
}

func listWorkflows(c *call) error {
	if c.NArg() > 0 {
		return wrongCall(c.Context, "list takes no arguments")
	}
	for _, entry := range workflowPlans() {
		fmt.Printf("%s\tsunder %s\n", entry.Plan.Name, strings.Join(commandOf(entry), " "))
	}
	return nil
}

func planNamed(name string) (plans.Entry, error) {
	var names []string
	for _, entry := range workflowPlans() {
		if entry.Plan.Name == name {
			return entry, nil
		}
		names = append(names, entry.Plan.Name)
	}
	return plans.Entry{}, fault.New("there is no workflow for %s; choose one of %s", fault.Quote(name), strings.Join(names, ", "))
}

func exportWorkflow(c *call) error {
	if c.NArg() > 0 || c.output == "" || !storage.IsLocal(c.output) {
		return wrongCall(c.Context, "name a local folder to write, as in 'sunder workflow export --algorithm msp -o app'")
	}
	entry, err := planNamed(c.String("algorithm"))
	if err != nil {
		return err
	}
	application := workflow.Application{Plan: entry.Plan, Command: entry.Command}
	for _, p := range parametersOf(entry) {
		application.Parameters = append(application.Parameters, p.Parameter)
	}
	files, err := application.Files()
	if err != nil {
		return err
	}
	if err := c.addPrograms(files, application.Programs()); err != nil {
		return err
	}
	return writeFolder(c.output, files)
}

func (c *call) addPrograms(files map[string][]byte, programs []string) error {
	binaries := job.Installed()
	switch cpu := c.String("cpu"); {
	case c.Bool("no-binaries") && cpu != "":
		return wrongCall(c.Context, "--cpu picks the binaries, and --no-binaries leaves them out")
	case c.Bool("no-binaries"):
		return nil
	case cpu == "amd64" || cpu == "arm64":
		binaries = job.InstalledFor("linux", cpu)
	case cpu != "":
		return wrongCall(c.Context, "--cpu is %s, and must be amd64 or arm64", fault.Quote(cpu))
	case runtime.GOOS != "linux":
		c.display.Note("these binaries run on " + runtime.GOOS + " only; for a cluster, add --cpu")
	}
	for _, program := range programs {
		path, err := binaries.Find(program)
		if err != nil {
			return err
		}
		if files[filepath.Join("bin", program)], err = os.ReadFile(path); err != nil {
			return err
		}
	}
	return nil
}

// writeFolder makes a folder whole or not at all. The files in its bin are programs.
func writeFolder(dir string, files map[string][]byte) error {
	if entries, err := os.ReadDir(dir); len(entries) > 0 || err != nil && !errors.Is(err, os.ErrNotExist) {
		return fault.At(dir, 0, "this exists already; name a new or an empty folder")
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	draft := filepath.Join(filepath.Dir(dir), ".sunder-"+rand.Text())
	defer os.RemoveAll(draft)
	for name, content := range files {
		mode := os.FileMode(0o666)
		if filepath.Dir(name) == "bin" {
			mode = 0o777
		}
		path := filepath.Join(draft, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, content, mode)); err != nil {
			return err
		}
	}
	_ = os.Remove(dir) // it is empty, if it exists
	return os.Rename(draft, dir)
}
