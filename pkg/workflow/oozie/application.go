// Package oozie runs Oozie workflow files without Oozie, on any job.Runner. It
// refuses what it cannot run before it runs anything.
//
// It serves Sunder's own binaries and is not a stable API.
package oozie

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/site"
	"github.com/sunder-graph/sunder/pkg/workflow/internal/el"
	"github.com/sunder-graph/sunder/pkg/workflow/internal/properties"
)

// MainFile is the workflow that an application's folder starts with.
const MainFile = "workflow.xml"

// An Application is a workflow with its sub-workflows, checked against its properties.
type Application struct {
	main        string
	properties  map[string]string
	definitions map[string]*definition
	used        map[string]bool
}

// Load reads the application in a folder. The given properties override those of
// its job.properties. Those named in later may lack a value until Set gives one.
func Load(dir string, given map[string]string, later ...string) (*Application, error) {
	text, err := os.ReadFile(filepath.Join(dir, "job.properties"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fault.New("%w; name the folder of a workflow", err)
	}
	a := &Application{main: filepath.Join(dir, MainFile), definitions: map[string]*definition{}, used: map[string]bool{}}
	a.properties = map[string]string{"user.name": site.User()}
	written := properties.Parse(string(text))
	maps.Copy(a.properties, written)
	maps.Copy(a.properties, given)
	maps.DeleteFunc(written, func(name, _ string) bool { _, found := given[name]; return found })
	a.expand(slices.Sorted(maps.Keys(written)))

	assumed := maps.Clone(a.properties)
	for _, name := range later {
		assumed[name] = cmp.Or(assumed[name], name)
	}
	if err := a.check(a.main, assumed, nil); err != nil {
		return nil, err
	}
	a.properties = a.definitions[a.main].withDefaults(a.properties)
	return a, nil
}

var reference = regexp.MustCompile(`\$\{[^${} ]+\}`)

// expand fills in each ${other} in the named properties. Like Hadoop, it leaves
// one that has no value.
func (a *Application) expand(names []string) {
	for range names { // a pass for each link of the longest possible chain
		for _, name := range names {
			a.properties[name] = reference.ReplaceAllStringFunc(a.properties[name], func(text string) string {
				other := text[2 : len(text)-1]
				a.used[other] = true
				if value, found := a.properties[other]; found && !reference.MatchString(value) {
					return value
				}
				return text
			})
		}
	}
}

// Set changes a property before the run.
func (a *Application) Set(name, value string) { a.properties[name] = value }

// Property is the value that the main workflow sees.
func (a *Application) Property(name string) string { return a.properties[name] }

// Uses reports whether a property makes any difference to the application.
func (a *Application) Uses(name string) bool { return a.used[name] }

// Fingerprint changes with any element and any property of the application.
func (a *Application) Fingerprint() string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q", a.properties)
	for _, path := range slices.Sorted(maps.Keys(a.definitions)) {
		_ = a.definitions[path].root.walk(func(e *element) error {
			_, err := fmt.Fprintf(hash, "%q %q %q %d", e.name, e.attributes, e.text, len(e.children))
			return err
		})
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func (d *definition) withDefaults(given map[string]string) map[string]string {
	all := map[string]string{}
	for _, parameter := range d.root.child("parameters").all("property") {
		if value := parameter.child("value"); value != nil {
			all[parameter.textOf("name")] = value.text
		}
	}
	maps.Copy(all, given)
	return all
}

// check reads a workflow and those that it calls, and makes sure that every name
// in them will have a value. callers is the chain of calls that led here.
func (a *Application) check(path string, given map[string]string, callers []string) (err error) {
	d := a.definitions[path]
	if d == nil {
		if d, err = readDefinition(path); err != nil {
			return err
		}
		a.definitions[path] = d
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
		switch body := body(action); body.name {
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
		if _, found := known[x.Name]; !found {
			return fmt.Errorf("the name %s is undefined; give it a value with -D %[1]s=VALUE", x.Name)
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
	filled, err := call.child("app-path").filled(&instance{properties: known, unstarted: true})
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
	if filled, err := call.filled(&instance{properties: known, unstarted: true}); err == nil {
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
