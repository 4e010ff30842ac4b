package main

import (
	"cmp"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/site"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/measure"
	"github.com/sunder-graph/sunder/pkg/measure/replication"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

func workflowRunCommand() *cli.Command {
	only := func(flags []cli.Flag, names ...string) []cli.Flag {
		return slices.DeleteFunc(flags, func(flag cli.Flag) bool { return !slices.Contains(names, flag.Names()[0]) })
	}
	return &cli.Command{
		Name:      "run",
		Usage:     "run the workflow files in a folder, edits and all, without Oozie",
		ArgsUsage: "DIR",
		Description: `The settings are properties, named after the flags of the direct command:
input, output, k, reducers, driverMemory, taskMemory, seed and so on. A property
with a dot in its name goes to Hadoop.

Examples:

   sunder workflow run workflows/msp -D input=edges.csv -D output=parts.tsv -D k=16
   sunder workflow run app -D input=hdfs:///edges -D output=hdfs:///parts -D k=256 -D taskMemory=2GiB`,
		Flags: slices.Concat(
			[]cli.Flag{&cli.StringFlag{Name: "engine", Usage: "run on the `ENGINE` pipes or hadoop", DefaultText: "hadoop for an input on a cluster, else pipes", Category: engineCategory}},
			only(engineFlags(), "work-dir", "resume", "D", "queue"), only(runFlags(""), "json", "quiet", "threads")),
		Action: action(runWorkflow),
	}
}

func runWorkflow(c *call) error {
	if c.NArg() != 1 {
		return wrongCall(c.Context, "name one folder with a workflow.xml")
	}
	given, err := c.properties()
	if err != nil {
		return err
	}
	engine, err := c.workflowEngine(given["input"])
	if err != nil {
		return err
	}
	application, inputs, err := c.loadWorkflow(engine, given)
	if err != nil {
		return err
	}
	runner, work, err := c.workflowRunner(engine, application, inputs)
	if err != nil {
		return err
	}
	if c.IsSet("threads") {
		_ = os.Setenv("GOMAXPROCS", strconv.Itoa(c.threads)) // for the driver steps
	}
	var outcome oozie.Outcome
	err = workdir.Use(c.ctx, work, func(folder *workdir.Folder) (err error) {
		// Whatever the actions put under ${workDir} is cleared away with the manifest.
		application.Set("workDir", folder.Path("files"))
		outcome, err = application.Run(c.ctx, runner, job.Installed(), folder)
		return err
	})
	if err != nil {
		return err
	}
	return c.finishWorkflow(engineSummary{engine, outcome.Jobs, outcome.ShuffledBytes}, outcome.Data)
}

func (c *call) workflowEngine(input string) (string, error) {
	if c.String("engine") == memoryEngine {
		return "", wrongCall(c.Context, "a workflow is made of jobs, which the memory engine does not run; choose pipes or hadoop")
	}
	if !c.IsSet("engine") && storage.IsLocal(input) {
		_ = c.Set("engine", pipesEngine)
	}
	return c.engine([]string{input})
}

// loadWorkflow checks the workflow against the user's properties, and names its input files.
func (c *call) loadWorkflow(engine string, given map[string]string) (_ *oozie.Application, inputs []string, err error) {
	dir := c.Args().First()
	if filepath.Base(dir) == oozie.MainFile {
		dir = filepath.Dir(dir)
	}
	// What job.properties says of the cluster is meant for Oozie.
	properties := map[string]string{"nameNode": "", "resourceManager": engine}
	if properties["appDir"], err = filepath.Abs(dir); err != nil {
		return nil, nil, err
	}
	if s, err := site.Load(); engine == hadoopEngine && err == nil {
		properties["nameNode"] = strings.TrimPrefix(s.DefaultFS(), "file://")
	}
	maps.Copy(properties, given)
	application, err := oozie.Load(properties["appDir"], properties, "workDir")
	if err != nil {
		return nil, nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !strings.Contains(name, ".") && !application.Uses(name) {
			return nil, nil, fault.New("the workflow has no use for the property %s; see the <parameters> of %s", fault.Quote(name), filepath.Join(dir, oozie.MainFile))
		}
	}
	// Each action runs in a directory of its own, where a relative path would lead nowhere.
	for _, name := range pathProperties() {
		if path := application.Property(name); path != "" && path != "-" {
			if path, err = storage.Abs(path); err != nil {
				return nil, nil, err
			}
			if application.Set(name, path); name != "output" {
				inputs = append(inputs, path)
			}
		}
	}
	return application, inputs, nil
}

func pathProperties() []string {
	names := map[string]bool{}
	for _, entry := range plans.All() {
		for _, p := range parametersOf(entry) {
			if p.isPath {
				names[p.Name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}

func (c *call) workflowRunner(engine string, application *oozie.Application, inputs []string) (_ job.Runner, work workdir.Options, err error) {
	var request steps.Request
	for _, flag := range engineFlags() {
		name := camelCase(flag.Names()[0])
		if size := map[string]*budget.Bytes{"driverMemory": &request.DriverMemory, "taskMemory": &request.TaskMemory}[name]; size != nil {
			bytes, err := bytesize.Parse(cmp.Or(application.Property(name), defaultOf(flag)))
			if err != nil {
				return nil, work, fault.New("%s: %w", name, err)
			}
			*size = budget.Bytes(bytes)
		}
	}
	if dir := application.Property("workDir"); dir != "" && !c.IsSet("work-dir") {
		_ = c.Set("work-dir", dir)
	}
	stamp, err := inputStamp(c.ctx, inputs)
	if err != nil {
		return nil, work, err
	}
	name := application.Fingerprint()
	work = workdir.Options{
		Dir: cmp.Or(c.String("work-dir"), "sunder-"+name[:12]), Fingerprint: name + " " + stamp,
		Resume: c.Bool("resume"), ResumeCommand: resumeCommand(os.Args, c.Bool("resume")),
	}
	runner, err := c.runner(engine, request, &work)
	return runner, work, err
}

// finishWorkflow prints the figures that the last shell action gave, if it gave any.
func (c *call) finishWorkflow(ran engineSummary, captured map[string]string) error {
	c.lap(&c.seconds.Partition)
	summary := map[string]any{"engine": ran.Engine, "jobs": ran.Jobs, "shuffled_bytes": ran.ShuffledBytes, "seconds": map[string]float64{"total": c.seconds.Total}}
	for key, value := range captured {
		if name, found := strings.CutPrefix(key, summaryPrefix); found && json.Valid([]byte(value)) {
			summary[name] = json.RawMessage(value)
		}
	}
	var rows []row
	var quality measure.Quality
	var copies replication.Figures
	if text, _ := json.Marshal(summary); summary["cut"] != nil && json.Unmarshal(text, &quality) == nil {
		rows = qualityRows(quality)
	} else if summary["replication_factor"] != nil && json.Unmarshal(text, &copies) == nil {
		rows = replicationRows(copies)
	}
	return c.finish(summary, slices.Concat(rows, ran.rows(), []row{rowf("seconds", "%.2f", c.seconds.Total)}))
}
