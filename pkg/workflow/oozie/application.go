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

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/site"
	"github.com/sunder-graph/sunder/pkg/workflow/internal/properties"
)

// MainFile is the workflow that an application's folder starts with.
const MainFile = "workflow.xml"

// An Application is a workflow with its sub-workflows, checked against its properties.
type Application struct {
	// Env holds further variables for the shell actions, as NAME=value.
	Env []string
	// Migrate is needed for a workflow of version 1.
	Migrate Migration

	main        string
	properties  map[string]string
	definitions map[string]*definition
	used        map[string]bool
	// version1 spares an application of that version the checks for what would fail under Oozie.
	version1 bool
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

// Used lists the properties that make any difference to the application.
func (a *Application) Used() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a.used)), func(name string) bool { return !a.used[name] })
}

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
