package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/bytesize"
	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/table"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/scaleout/budget"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/scaleout/steps"
)

const (
	memoryEngine = "memory"
	pipesEngine  = "pipes"
	hadoopEngine = "hadoop"
)

// engineFlags are the flags of every command that can run as jobs.
func engineFlags() []cli.Flag {
	text := func(name, value, usage, otherwise string) cli.Flag {
		return &cli.StringFlag{Name: name, Value: value, Usage: usage, DefaultText: otherwise, Category: engineCategory}
	}
	toggle := func(name, usage string) cli.Flag {
		return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true, Category: engineCategory}
	}
	return []cli.Flag{
		text("engine", "", "run on the `ENGINE` memory, pipes or hadoop", "hadoop for an input on a cluster, else memory"),
		text("driver-memory", "2GiB", "let the driver hold `SIZE` of graph data", ""),
		text("task-memory", "1GiB", "let each task or sort hold `SIZE` of graph data", ""),
		&cli.IntFlag{Name: "reducers", Base: 10, Usage: "give each job `N` reducers", DefaultText: "by the data", Category: engineCategory},
		text("work-dir", "", "keep temporary data in `DIR`", "in the temporary folder, or your home on HDFS"),
		toggle("resume", "continue the run that was stopped in the work folder"),
		toggle("dry-run", "print the plan with estimates, and run nothing"),
		&cli.StringSliceFlag{Name: "D", Usage: "set a job property, as `NAME=VALUE`", Category: engineCategory},
		text("queue", "", "submit to the YARN queue `NAME`", ""),
	}
}

// engine picks the engine, and refuses the flags that it cannot honour.
func (c *call) engine(inputs []string) (string, error) {
	engine := c.String("engine")
	if engine == "" {
		if engine = memoryEngine; !storage.IsLocal(inputs[0]) {
			engine = hadoopEngine
		}
	}
	switch engine {
	case memoryEngine:
		for _, flag := range engineFlags()[1:] {
			if name := flag.Names()[0]; c.IsSet(name) {
				return "", wrongCall(c.Context, "the memory engine cannot honour %s; add --engine pipes or --engine hadoop", dashed(name))
			}
		}
	case pipesEngine:
		if c.IsSet("queue") {
			return "", wrongCall(c.Context, "the pipes engine cannot honour --queue; use --engine hadoop")
		}
	case hadoopEngine:
	default:
		return "", wrongCall(c.Context, "there is no engine %s; choose memory, pipes or hadoop", fault.Quote(engine))
	}
	return engine, nil
}

func dashed(flag string) string {
	if len(flag) == 1 {
		return "-" + flag
	}
	return "--" + flag
}

// honouredByChoice lists the flags that a plan takes only if its Honours say so.
var honouredByChoice = []string{"preset", "linkage", "edge-imbalance", "objective", "sizes", "fixed", "together", "from", "max-moves", "moves"}

// planFor finds the command's plan, and refuses the flags that it cannot honour.
func (c *call) planFor(engine, algorithm string) (plans.Entry, error) {
	entry, found := plans.For(c.Command.Name, algorithm)
	if !found {
		return entry, fault.New("%s runs on the memory engine only, not on %s; use --engine memory, or another --algorithm", algorithm, engine)
	}
	for _, flag := range honouredByChoice {
		if c.IsSet(flag) && !slices.Contains(entry.Honours, flag) && (flag != "objective" || c.String(flag) != "cut") {
			return entry, fault.New("%s cannot honour --%s on the %s engine; drop the flag, or use --engine memory", entry.Plan.Name, flag, engine)
		}
	}
	return entry, nil
}

// request gathers the flags that all plans share, for a result that is one table.
func (c *call) request(inputs []string) (steps.Request, error) {
	to, err := c.destination()
	if err != nil {
		return steps.Request{}, err
	}
	return c.requestTo(to, inputs)
}

// requestTo is request for any result. Its paths are absolute, so that tasks and a
// resumed run find the same files.
func (c *call) requestTo(to table.Destination, inputs []string) (request steps.Request, err error) {
	keep := func(next error) { err = cmp.Or(err, next) }
	absolute := func(path string) string {
		if path == "" || path == "-" {
			return path
		}
		path, failure := storage.Abs(path)
		keep(failure)
		return path
	}
	size := func(flag string) budget.Bytes {
		bytes, failure := bytesize.Parse(c.String(flag))
		if failure != nil {
			keep(fault.New("--%s: %w", flag, failure))
		}
		return budget.Bytes(bytes)
	}
	if request.Input, err = c.inputOptions(); err != nil {
		return request, err
	}
	request.Output = to
	for _, input := range inputs {
		request.Inputs = append(request.Inputs, absolute(input))
	}
	request.Output.Path, request.Input.VertexWeights = absolute(request.Output.Path), absolute(request.Input.VertexWeights)
	request.From = absolute(c.String("from"))
	request.Options.Seed, request.Options.Threads = c.Uint64("seed"), c.threads
	request.DriverMemory, request.TaskMemory = size("driver-memory"), size("task-memory")
	if request.Reducers = c.Int("reducers"); c.IsSet("reducers") && (request.Reducers < 1 || request.Reducers > mostReducers) {
		keep(wrongCall(c.Context, "--reducers is %d, and must lie between 1 and %d", request.Reducers, mostReducers))
	}
	return request, err
}

const mostReducers = 100_000

// properties reads the -D flags.
func (c *call) properties() (map[string]string, error) {
	properties := map[string]string{}
	for _, setting := range c.StringSlice("D") {
		name, value, found := strings.Cut(setting, "=")
		if !found || name == "" {
			return nil, wrongCall(c.Context, "-D %s is not of the form name=value", fault.Quote(setting))
		}
		properties[name] = value
	}
	return properties, job.CheckProperties(properties)
}

// engineSummary is the part of a summary that says where the run ran.
type engineSummary struct {
	Engine        string `json:"engine"`
	Jobs          int    `json:"jobs,omitempty"`
	ShuffledBytes int64  `json:"shuffled_bytes,omitempty"`
}

func (s engineSummary) rows() []row {
	if s.Jobs == 0 {
		return nil
	}
	return []row{rowf("engine", "%s, %d jobs, %s shuffled", s.Engine, s.Jobs, bytesize.Format(s.ShuffledBytes))}
}
