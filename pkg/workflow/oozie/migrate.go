package oozie

import (
	"path"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
)

// The steps and jobs that a workflow of version 1 calls for have been replaced. Its action
// "begin" therefore stands for a whole run of today's plan, and the other actions that were
// exported with it are passed over. Those that the user has added run as they are.

// A Migration runs the plan that the arguments of such a "begin" name.
type Migration func(arguments []string) (Outcome, error)

func argumentsOf(shell *element) (arguments []string) {
	for _, argument := range shell.all("argument") {
		arguments = append(arguments, argument.text)
	}
	return arguments
}

func beginsVersion1(body *element) bool {
	return body.name == "shell" && slices.Contains(argumentsOf(body), "--workflow-version=1")
}

func (d *definition) hasVersion1() bool {
	return slices.ContainsFunc(d.root.all("action"), func(action *element) bool { return beginsVersion1(bodyOf(action)) })
}

// isSuperseded reports whether an action, as written, was exported after such a "begin".
func (w *instance) isSuperseded(body *element) bool {
	if w.depth > 0 || !w.application.version1 {
		return false
	}
	switch arguments := argumentsOf(body); body.name {
	case "shell":
		return len(arguments) > 1 && arguments[0] == "workflow" && (arguments[1] == "step" || arguments[1] == "summarize")
	case "sub-workflow":
		return strings.HasPrefix(path.Base(body.textOf("app-path")), "loop-")
	case "map-reduce":
		return strings.HasPrefix(body.settings()[OutputProperty], "${workDir}/"+workdir.OwnFolder+"/")
	}
	return false
}

func (w *instance) migrate(name string, begin *element) error {
	progress.Note(w.ctx, "this workflow is from an earlier release, so today's plan runs in place of its exported steps and jobs, without any edits to those; actions that you added still run. Export it again for Oozie")
	// A resumed run may have "begin" itself on record.
	outcome, err := workdir.Once(w.ctx, w.folder, w.key(name)+".migrated", func(string) (Outcome, error) {
		return w.application.Migrate(argumentsOf(begin))
	})
	w.outcome.Jobs, w.outcome.ShuffledBytes, w.outcome.Data = w.outcome.Jobs+outcome.Jobs, w.outcome.ShuffledBytes+outcome.ShuffledBytes, outcome.Data
	return err
}
