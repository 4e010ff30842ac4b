package main

import (
	"encoding/json"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/edgesteps"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
	"github.com/sunder-graph/sunder/pkg/workflow"
)

// workflowActionCommands are what the shell actions of an exported workflow call.
func workflowActionCommands() []*cli.Command {
	text := func(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }
	command := func(name, usage, arguments, example string, body func(*call) error, flags ...cli.Flag) *cli.Command {
		return &cli.Command{
			Name: name, Usage: usage, ArgsUsage: arguments, Category: "Called by workflows",
			Description: "Example:\n\n   sunder workflow " + name + " --work-dir work" + example,
			Flags:       append(flags, text("work-dir", "the `DIR` that all actions of the run share")),
			Action: action(func(c *call) error {
				if c.String("work-dir") == "" {
					return wrongCall(c.Context, "name the run's folder with --work-dir")
				}
				c.ctx = progress.Watched(c.ctx, notesOnly{c.display})
				return body(c)
			}),
		}
	}
	return []*cli.Command{
		command("begin", "check a run's properties, and start its work folder", "NAME=VALUE...",
			" --algorithm msp input=edges.csv output=parts.tsv k=16", beginWorkflow,
			text("algorithm", "the `NAME` of the workflow"), text("run", "the `ID` that tells this run from others"),
			&cli.IntFlag{Name: "workflow-version", Value: workflow.Version, Base: 10, Usage: "the `VERSION` of the workflow's files"}),
		command("step", "run one driver step, and print its orders for the jobs after it", "STEP",
			" --key read-input.0 read-input", performWorkflowStep,
			text("key", "the `KEY` that tells this call of the step from all others"),
			&cli.IntFlag{Name: "round", Base: 10, Usage: "the `NUMBER` of rounds that the step's loop has finished"},
			text("outputs", "the folders of the jobs just before, as `JOB=DIR,...`"),
			text("counters", "the counters of those jobs, as `NAME=NUMBER,...`")),
		command("summarize", "print the figures of a finished run", "", "", summarizeWorkflow),
	}
}

// notesOnly leaves progress to whatever runs the workflow.
type notesOnly struct{ *display }

func (notesOnly) Phase(string) {}
func (notesOnly) Percent(int)  {}

func beginWorkflow(c *call) error {
	if version := c.Int("workflow-version"); version != workflow.Version {
		return wrongCall(c.Context, "the workflow has version %d, and this Sunder runs version %d, so export it again", version, workflow.Version)
	}
	entry, err := planNamed(c.String("algorithm"))
	if err != nil {
		return err
	}
	arguments, err := commandLine(entry, c.Args().Slice())
	if err != nil {
		return err
	}
	found, err := planOf(c.ctx, arguments)
	if err != nil {
		return err
	}
	state, err := found.Start()
	if err != nil {
		return err
	}
	setup := workflow.Setup{Plan: entry.Plan.Name, DriverMemory: int64(found.DriverMemory), TaskMemory: int64(found.TaskMemory)}
	return workflow.Begin(c.ctx, c.String("work-dir"), c.String("run")+" "+found.Digest(setup.Plan), setup, state)
}

func performWorkflowStep(c *call) error {
	if c.NArg() != 1 {
		return wrongCall(c.Context, "name one step")
	}
	run, err := workflow.Rejoin(c.ctx, c.String("work-dir"))
	if err != nil {
		return err
	}
	defer run.Close()
	entry, err := planNamed(run.Plan)
	if err != nil {
		return err
	}
	limitDriver(steps.Request{DriverMemory: budget.Bytes(run.DriverMemory)})
	orders, err := run.Perform(c.ctx, entry.Plan, workflow.Step{
		Name: c.Args().First(), Key: c.String("key"), Round: c.Int("round"), Outputs: c.String("outputs"), Counters: c.String("counters"),
	})
	if err == nil {
		_, err = fmt.Print(orders)
	}
	return err
}

// summaryPrefix marks the captured values that are fields of the summary, each in JSON.
const summaryPrefix = "summary."

func summarizeWorkflow(c *call) error {
	run, err := workflow.Rejoin(c.ctx, c.String("work-dir"))
	if err != nil {
		return err
	}
	defer run.Close()
	// Each set of figures is read by its names in the command's summary.
	var state struct{ Quality, Figures, Own map[string]json.RawMessage }
	var edges struct{ Figures map[string]json.RawMessage }
	if err := json.Unmarshal(run.State, &state); err != nil {
		return err
	}
	if outcome := state.Own[edgesteps.OutcomeKey]; outcome != nil {
		if err := json.Unmarshal(outcome, &edges); err != nil {
			return err
		}
	}
	values := map[string]string{}
	for _, fields := range []map[string]json.RawMessage{state.Quality, edges.Figures, state.Figures} {
		for name, value := range fields {
			values[summaryPrefix+name] = string(value)
		}
	}
	_, err = fmt.Print(workflow.Captured(values))
	return err
}
