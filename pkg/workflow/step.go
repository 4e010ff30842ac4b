package workflow

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/site"
	"github.com/sunder-graph/sunder/pkg/runner/hadoop"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/pkg/workflow/internal/properties"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

// The names under which a driver step prints its orders.
const (
	inputsKey     = "inputs"
	reducersKey   = "reducers"
	remainingKey  = "remaining"
	heapKey       = "heap"
	settingPrefix = "setting."
	filePrefix    = "file."
)

// sizes are the properties that follow the task budget, with their names in the orders.
var sizes = []struct {
	property, key string
	forShuffle    bool
}{
	{job.MemoryProperty, "memory", false},
	{"mapreduce.map.memory.mb", "container", false},
	{"mapreduce.map.java.opts", "java", false},
	{"mapreduce.reduce.memory.mb", "container", true},
	{"mapreduce.reduce.java.opts", "java", true},
	{"mapreduce.task.io.sort.mb", "sort", true},
}

// A Setup is what the first action settles for all later ones.
type Setup struct {
	Plan                     string
	DriverMemory, TaskMemory int64
}

// No plan can give a step this key.
const setupKey = "_setup"

// Begin starts the work folder of the run with that id. It may be repeated.
func Begin(ctx context.Context, dir, runID string, setup Setup, state json.RawMessage) error {
	if strings.Contains(dir, ",") {
		return fault.At(dir, 0, "Hadoop would cut this name at its comma; choose another work folder")
	}
	folder, err := workdir.Open(ctx, workdir.Options{Dir: dir, Fingerprint: runID, Resume: true})
	if err != nil {
		return err
	}
	defer folder.Close()
	_, err = workdir.Once(ctx, folder, setupKey, func(string) (Setup, error) {
		folder.State = state
		return setup, nil
	})
	return err
}

// A Run is a work folder that Begin has started, held until Close.
type Run struct {
	*workdir.Folder
	Setup
}

// Rejoin takes hold of a run, for one of its later actions.
func Rejoin(ctx context.Context, dir string) (Run, error) {
	folder, err := workdir.Rejoin(ctx, dir)
	if err != nil {
		return Run{}, err
	}
	setup, err := workdir.Once(ctx, folder, setupKey, func(string) (Setup, error) {
		return Setup{}, fault.At(dir, 0, "no workflow has begun in this folder; run 'sunder workflow begin' first")
	})
	if err != nil {
		folder.Close()
	}
	return Run{folder, setup}, err
}

// A Step is the arguments of a driver step's shell action.
type Step struct {
	Name string
	// Key tells this call of the step from all others in the run.
	Key   string
	Round int
	// Outputs and Counters come from the jobs before, as name=value with commas between.
	Outputs, Counters string
}

// Perform runs a driver step of the run's plan, and returns its orders as Oozie captures them.
func (r Run) Perform(ctx context.Context, p plan.Plan, step Step) (string, error) {
	if step.Key == "" || strings.Contains(step.Key, "/") || strings.ContainsAny(step.Key[:1], "._") || step.Key == workdir.ManifestName {
		return "", fault.New("%s is no key for a step; give a name with a letter first, and no slash", fault.Quote(step.Key))
	}
	desk := plan.Desk{Round: step.Round, Outputs: map[string]string{}, Counters: map[string]int64{}}
	for _, output := range pairs(step.Outputs) {
		desk.Outputs[output.Name] = output.Value
	}
	for _, counter := range pairs(step.Counters) {
		amount, err := strconv.ParseInt(cmp.Or(counter.Value, "0"), 10, 64) // empty if no task counted
		if err != nil {
			return "", fault.New("the counter %s is %s; give a whole number", counter.Name, fault.Quote(counter.Value))
		}
		desk.Counters[counter.Name] += amount
	}
	for candidate := range p.All() {
		if driver, ok := candidate.(plan.Driver); ok && driver.Name == step.Name {
			orders, err := driver.Perform(ctx, r.Folder, step.Key, desk)
			if err != nil {
				return "", err
			}
			return r.format(orders)
		}
	}
	return "", fault.New("the plan %s has no driver step %s; export the workflow again with this Sunder", p.Name, fault.Quote(step.Name))
}

func pairs(list string) []property {
	var found []property
	for pair := range strings.SplitSeq(list, ",") {
		if name, value, isPair := strings.Cut(pair, "="); isPair {
			found = append(found, property{name, value})
		}
	}
	return found
}

func (r Run) format(orders plan.Orders) (string, error) {
	s, err := site.Load()
	if err != nil {
		return "", err
	}
	values := map[string]string{
		oozie.PhaseKey: orders.Phase,
		inputsKey:      oozie.JoinInputs(orders.Inputs),
		reducersKey:    strconv.Itoa(max(orders.Reducers, 1)),
		remainingKey:   strconv.FormatInt(orders.Remaining, 10),
		heapKey:        strconv.FormatInt(job.HeapLimit(r.TaskMemory), 10),
	}
	sized := hadoop.Containers(s, r.TaskMemory)
	sized[job.MemoryProperty] = strconv.FormatInt(r.TaskMemory, 10)
	for _, size := range sizes {
		values[size.key] = sized[size.property]
	}
	for name, value := range orders.Settings {
		values[settingPrefix+name] = value
	}
	for name, path := range orders.Files {
		if path != "" {
			values[filePrefix+name] = fmt.Sprintf("%s#%s", path, name)
		}
	}
	return Captured(values), nil
}

// Captured is values as a shell action prints them for Oozie.
func Captured(values map[string]string) string { return properties.Format(values) }
