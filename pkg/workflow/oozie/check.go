package oozie

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/workflow/internal/el"
)

// check reads a workflow and those that it calls, and makes sure that every name
// in them will have a value. callers is the chain of calls that led here.
func (a *Application) check(path string, given map[string]string, callers []string) (err error) {
	d := a.definitions[path]
	if d == nil {
		if d, err = readDefinition(path); err != nil {
			return err
		}
		a.definitions[path], a.version1 = d, a.version1 || path == a.main && d.hasVersion1()
	}
	if err := a.checkLimits(d); err != nil {
		return err
	}
	known := d.withDefaults(given)
	for _, parameter := range d.root.child("parameters").all("property") {
		name := parameter.textOf("name")
		if a.used[name] = true; parameter.child("value") == nil && known[name] == "" {
			return parameter.fault("the parameter %s has no value; give one with -D %[1]s=VALUE", name)
		}
	}
	for _, part := range d.root.children {
		if part.name == "parameters" {
			continue
		}
		if err := part.walk(func(e *element) error { return a.checkExpressions(d, e, known) }); err != nil {
			return err
		}
	}
	for _, action := range d.root.all("action") {
		switch body := bodyOf(action); body.name {
		case "map-reduce":
			err = checkStreaming(d.root.child("global"), body)
		case "sub-workflow":
			err = a.checkCall(body, known, append(callers, path))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *Application) checkExpressions(d *definition, e *element, known map[string]string) error {
	if e.name == "description" {
		return nil
	}
	for _, source := range append(slices.Sorted(maps.Values(e.attributes)), e.text) {
		text, err := el.Parse(source)
		if err == nil {
			err = text.Walk(func(x *el.Expression) error { return a.checkName(d, x, known) })
		}
		if err != nil {
			return e.fault("%w", err)
		}
	}
	return nil
}

func (a *Application) checkName(d *definition, x *el.Expression, known map[string]string) error {
	if x.Kind == el.Variable {
		a.used[x.Name] = true
		if !a.defines(known, x.Name) {
			return undefined(known, x.Name)
		}
	}
	if x.Kind != el.Function {
		return nil
	}
	f, found := functions[x.Name]
	if !found {
		return fmt.Errorf("the function %s is not supported; use only %s", x.Name, strings.Join(slices.Sorted(maps.Keys(functions)), ", "))
	}
	if len(x.Arguments) != f.arguments {
		return fmt.Errorf("the function %s takes %d arguments, not %d", x.Name, f.arguments, len(x.Arguments))
	}
	if f.arguments == 1 && x.Arguments[0].Kind == el.Literal {
		name := el.String(x.Arguments[0].Value)
		if node := d.nodes[name]; f.ofAction && (node == nil || node.name != "action") {
			return fmt.Errorf("there is no action %s in this file", name)
		}
		a.used[name] = a.used[name] || x.Name == "wf:conf"
	}
	return nil
}

func (a *Application) checkCall(call *element, known map[string]string, callers []string) error {
	before := &instance{run: &run{application: a}, properties: known, unstarted: true}
	filled, err := call.child("app-path").filled(before)
	if err != nil {
		return call.child("app-path").fault("the path of a sub-workflow may depend on properties only")
	}
	path := calledFile(filled)
	if _, err := os.Stat(path); err != nil {
		return filled.fault("there is no sub-workflow %s", path)
	}
	if at := slices.Index(callers, path); at >= 0 {
		if !slices.ContainsFunc(callers[at:], func(caller string) bool { return a.definitions[caller].root.child("decision") != nil }) {
			return call.fault("this call closes a cycle of sub-workflows, with no decision that could end it")
		}
		return nil
	}
	// A value that depends on the run stays as it is written: here it only needs to exist.
	if filled, err := call.filled(before); err == nil {
		call = filled
	}
	return a.check(path, passedOn(call, known), callers)
}

// calledFile is the workflow that an app-path names: a file, or a folder with one.
func calledFile(appPath *element) string {
	path := appPath.nearby(appPath.text)
	if strings.HasSuffix(path, ".xml") {
		return path
	}
	return filepath.Join(path, MainFile)
}

// passedOn is the properties that a sub-workflow starts with.
func passedOn(call *element, own map[string]string) map[string]string {
	passed := map[string]string{}
	if call.child("propagate-configuration") != nil {
		maps.Copy(passed, own)
	}
	maps.Copy(passed, call.settings())
	return passed
}
