package workflow

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

// A streaming action is a job, with expressions for all that the orders decide.
type streaming struct {
	plan.Job
	Output, Heap   string
	Configuration  []property
	FilesAndStages []string
}

// order is the expression for one value that the last driver step printed.
func (d *document) order(key string) string {
	return fmt.Sprintf("wf:actionData('%s')['%s']", d.orders, key)
}

func (d *document) addJob(step plan.Job) {
	action := &streaming{Job: step, Heap: "${" + d.order(heapKey) + "}"}
	name := d.add(step.Name, &node{Job: action})
	action.Output = "${workDir}/" + workdir.OwnFolder + "/" + d.prefix + name
	set := func(name, value string) { action.Configuration = append(action.Configuration, property{name, value}) }
	ordered := func(name, key string) { set(name, "${"+d.order(key)+"}") }

	if step.After == "" {
		ordered(oozie.InputProperty, inputsKey)
	} else {
		set(oozie.InputProperty, strings.TrimPrefix(d.outputs[len(d.outputs)-1], step.After+"="))
	}
	set(oozie.OutputProperty, action.Output)
	if step.Reducer == "" {
		set(job.ReducersProperty, "0")
	} else {
		ordered(job.ReducersProperty, reducersKey)
	}
	fixed := step.Properties()
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		set(name, fixed[name])
	}
	for _, setting := range step.Settings {
		ordered(stream.SettingPrefix+setting, settingPrefix+setting)
	}
	for _, size := range sizes {
		if step.Reducer != "" || !size.forShuffle {
			ordered(size.property, size.key)
		}
	}

	for _, stage := range step.Binaries() {
		action.FilesAndStages = append(action.FilesAndStages, "bin/"+stage+"#"+stage)
	}
	for _, file := range step.Files {
		// A <file> cannot be left out, so one that the orders lack shows a harmless other.
		action.FilesAndStages = append(action.FilesAndStages, fmt.Sprintf("${firstNotNull(%s, '%s#no-%s')}", d.order(filePrefix+file), oozie.MainFile, file))
	}
	d.outputs = append(d.outputs, step.Name+"="+action.Output)
	for _, counter := range step.Counters {
		d.counters = append(d.counters, fmt.Sprintf("%s=${hadoop:counters('%s')['%s']['%[1]s']}", counter, name, stream.CounterGroup))
	}
}
