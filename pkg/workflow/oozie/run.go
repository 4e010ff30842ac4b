package oozie

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/random"
	"github.com/sunder-graph/sunder/pkg/runner/job"
	"github.com/sunder-graph/sunder/pkg/runner/workdir"
)

// An Outcome is what a finished run leaves. It counts the actions from before a resume too.
type Outcome struct {
	Jobs          int
	ShuffledBytes int64
	// Data is what the last shell action with captured output printed.
	Data map[string]string
}

// Run runs the application, or the rest of it if the folder holds an earlier run.
// A shell action finds its program among its files, the binaries and the PATH.
func (a *Application) Run(ctx context.Context, runner job.Runner, binaries job.Binaries, folder *workdir.Folder) (Outcome, error) {
	r := &run{ctx: ctx, application: a, runner: runner, binaries: binaries, folder: folder, id: "sunder-" + a.Fingerprint()[:12]}
	err := r.call(a.main, a.properties, "", 0)
	return r.outcome, err
}

type run struct {
	ctx         context.Context
	application *Application
	runner      job.Runner
	binaries    job.Binaries
	folder      *workdir.Folder
	id          string
	outcome     Outcome
}

// An instance is one call of a workflow file.
type instance struct {
	*run
	*definition
	properties map[string]string
	// unstarted is set for a check before the run, in which only properties have values.
	unstarted bool
	// trail names the sub-workflow actions that led here.
	trail string
	depth int

	finished      map[string]record
	failed        map[string]error
	lastErrorNode string
}

// A record is what the manifest keeps of an action.
type record struct {
	Data map[string]string `json:",omitempty"`
	Job  *job.Result       `json:",omitempty"`
}

func (r *run) call(path string, properties map[string]string, trail string, depth int) error {
	d := r.application.definitions[path]
	if d == nil {
		return fmt.Errorf("the sub-workflow %s is not the one that its path named before the run", path)
	}
	w := &instance{
		run: r, definition: d, properties: d.withDefaults(properties), trail: trail, depth: depth,
		finished: map[string]record{}, failed: map[string]error{},
	}
	_, err := w.follow(d.root.child("start"))
	return err
}

// follow takes a transition, and goes on to the end or to a join, which it returns.
func (w *instance) follow(transition *element) (*element, error) {
	for {
		var err error
		switch node := w.nodes[transition.target()]; node.name {
		case "end", "join":
			return node, nil
		case "kill":
			err = w.kill(node)
		case "decision":
			transition, err = w.decide(node)
		case "fork":
			transition, err = w.fork(node)
		case "action":
			transition, err = w.act(node)
		}
		if err != nil {
			return nil, err
		}
	}
}

// fork runs the paths one after the other, since each job may use all the threads and memory.
func (w *instance) fork(node *element) (join *element, err error) {
	for _, path := range node.children {
		if join, err = w.follow(path); err != nil {
			return nil, err
		}
		if join.name != "join" {
			return nil, fmt.Errorf("%s:%d: this path came to the end without its join: %w", path.file, path.line, w.failed[w.lastErrorNode])
		}
	}
	return join, nil
}

// decide is on record like an action, because a case may look at files that later go.
func (w *instance) decide(node *element) (*element, error) {
	choices := node.child("switch")
	cases := append(choices.all("case"), choices.child("default"))
	chosen, err := workdir.Once(w.ctx, w.folder, w.key(node.attributes["name"]), func(string) (int, error) {
		for i, choice := range choices.all("case") {
			if filled, err := choice.filled(w); err != nil || strings.EqualFold(filled.text, "true") {
				return i, err
			}
		}
		return len(cases) - 1, nil
	})
	return cases[chosen], err
}

// A killed error is a kill node's message. It wraps the failure that led there, if any.
type killed struct {
	message string
	cause   error
}

func (k killed) Error() string { return k.message }
func (k killed) Unwrap() error { return k.cause }

func (w *instance) kill(node *element) error {
	message, err := node.child("message").filled(w)
	if err != nil {
		return err
	}
	cause := w.failed[w.lastErrorNode]
	if _, fromBelow := errors.AsType[killed](cause); fromBelow && strings.Contains(message.text, cause.Error()) {
		return cause // else each round of a loop would add its own prefix
	}
	if cause != nil && !strings.Contains(message.text, cause.Error()) {
		message.text += ": " + cause.Error()
	}
	return killed{message.text, cause}
}

// act runs an action, and returns the transition that its fate picks.
func (w *instance) act(action *element) (*element, error) {
	name := action.attributes["name"]
	if w.isSuperseded(bodyOf(action)) {
		return action.child("ok"), nil
	}
	if explains(bodyOf(action)) {
		return action.child("error"), nil
	}
	filled, err := bodyOf(action).filled(w)
	if err == nil {
		err = w.application.checkMarkup(bodyOf(action), filled)
	}
	if err != nil {
		return nil, err
	}
	way := "ok"
	if err := w.perform(name, filled); err != nil {
		if stop, ok := errors.AsType[fatal](err); ok {
			return nil, fmt.Errorf("%s: %w", name, stop.error)
		}
		way, w.failed[name], w.lastErrorNode = "error", err, name
	}
	return action.child(way), w.ctx.Err()
}

// explains recognises the exported action that digs a failure's reason out for Oozie. Here
// the reason is at hand, and a resumed run must not find an old one on record.
func explains(body *element) bool {
	arguments := argumentsOf(body)
	return len(arguments) > 1 && arguments[0] == "workflow" && arguments[1] == "explain"
}

func (w *instance) perform(name string, body *element) error {
	if beginsVersion1(body) {
		return w.migrate(name, body)
	}
	if body.name == "sub-workflow" {
		if w.depth == MostDepth {
			return fmt.Errorf("sub-workflows nest more than %d deep, which Oozie does not allow", MostDepth)
		}
		return w.call(calledFile(body.child("app-path")), passedOn(body, w.properties), w.key(name), w.depth+1)
	}
	done, err := workdir.Once(w.ctx, w.folder, w.key(name), func(string) (record, error) {
		if err := changeFiles(w.ctx, body.child("prepare")); err != nil {
			return record{}, err
		}
		switch body.name {
		case "map-reduce":
			result, err := w.runStreaming(name, body)
			return record{Job: &result}, err
		case "shell":
			data, err := w.runShell(body)
			return record{Data: data}, err
		default:
			return record{}, changeFiles(w.ctx, body)
		}
	})
	if err != nil {
		return err
	}
	if w.finished[name] = done; done.Job != nil {
		w.outcome.Jobs++
		w.outcome.ShuffledBytes += done.Job.ShuffledBytes
	}
	if done.Data != nil {
		w.outcome.Data = done.Data
	}
	return nil
}

// key is a node's name in the manifest, which tells the calls of its file apart.
func (w *instance) key(node string) string {
	if w.depth == 0 {
		return "node." + node
	}
	return fmt.Sprintf("node.%s.%016x", node, random.HashText(0, w.trail))
}
