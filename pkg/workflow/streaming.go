package workflow

import (
	"fmt"
	"maps"
	"slices"

	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

// A streaming action is a job, with expressions for all that the config decide.
type streaming struct {
	plan.Job
	Output, Heap   string
	Configuration  []property
	FilesAndStages []string
}

// setting is the expression for one value that the last driver step printed.
func (d *document) setting(key string) string {
	return fmt.Sprintf("wf:actionData('%s')['%s']", d.config, key)
}

func (d *document) addJob(step plan.Job) {
	action := &streaming{Job: step, Heap: "${" + d.setting(heapKey) + "}"}
	name := d.add(step.Name, &node{Job: action})
	action.Output = "${workDir}/" + workdir.OwnFolder + "/" + d.prefix + name
	set := func(name, value string) { action.Configuration = append(action.Configuration, property{name, value}) }
	ordered := func(name, key string) { set(name, "${"+d.setting(key)+"}") }

	set(oozie.InputProperty, fmt.Sprintf("${replaceAll(%s, '%s', workDir)}", d.setting(inputsKey), workDirMark))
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
	for _, size := range sizes {
		if step.Reducer != "" || !size.forShuffle {
			ordered(size.property, size.key)
		}
	}

	for _, stage := range step.Binaries() {
		action.FilesAndStages = append(action.FilesAndStages, "bin/"+stage+"#"+stage)
	}
	for _, file := range step.Files {
		// A <file> cannot be left out, so one that the config lack shows a harmless other.
		action.FilesAndStages = append(action.FilesAndStages, fmt.Sprintf("${firstNotNull(%s, '%s#no-%s')}", d.setting(filePrefix+file), oozie.MainFile, file))
	}
	d.output = step.Name + "=" + action.Output
}
