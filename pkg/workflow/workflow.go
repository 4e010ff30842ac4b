// Package workflow writes a plan as an Oozie application, and performs the
// driver steps that such an application calls for.
//
// A job becomes a streaming action. A driver step becomes a shell action that
// runs "sunder workflow step" and prints its config for the actions after it. A
// loop becomes a sub-workflow that calls itself, since Oozie allows no cycles.
//
// It serves Sunder's own binaries and is not a stable API.
package workflow

import (
	"bytes"
	"embed"
	"encoding/xml"
	"fmt"
	"strings"
	"text/template"

	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

// An Application is a plan with the settings that a user gives it.
type Application struct {
	Plan plan.Plan
	// Command is the subcommand whose flags the parameters stand for.
	Command    string
	Parameters []Parameter
}

// A Parameter is a property that the first step gets as name=value.
type Parameter struct {
	Name, Default string
	Required      bool
}

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{"xml": escaped}).ParseFS(templateFiles, "templates/*"))

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text))
	return strings.NewReplacer("&#39;", "'", "&#34;", `"`).Replace(out.String())
}

// Files is the application's text files by name. Its programs belong in bin/ beside them.
func (a Application) Files() (map[string][]byte, error) {
	if err := a.Plan.Check(); err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	render := func(name, template string, data any) error {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, template, data); err != nil {
			return err
		}
		if text.Len() > oozie.MostBytes {
			return fmt.Errorf("%s of the plan %s has %d bytes, and Oozie takes only %d", name, a.Plan.Name, text.Len(), oozie.MostBytes)
		}
		files[name] = text.Bytes()
		return nil
	}
	documents, err := layOut(a)
	if err != nil {
		return nil, err
	}
	for _, d := range documents {
		if err := render(d.File, "workflow.tmpl", d); err != nil {
			return nil, err
		}
	}
	return files, render("job.properties", "properties.tmpl", a)
}

// Programs names the binaries that the application ships.
func (a Application) Programs() []string { return append(a.Plan.Stages(), "sunder") }

// depth is how deep the sub-workflows of the steps can nest, if a loop's file
// holds at least one round, and enough rounds to need at most calls calls.
func depth(steps []plan.Step, calls int) int {
	deepest := 0
	for _, step := range steps {
		if loop, ok := step.(plan.Loop); ok {
			deepest = max(deepest, loop.Most/roundsPerCall(loop, calls)+1+depth(loop.Body, calls))
		}
	}
	return deepest
}

// roundsPerCall counts the last test of a loop as a round too.
func roundsPerCall(loop plan.Loop, calls int) int { return loop.Most/calls + 1 }

// mostCalls is the most calls that each loop may make, to stay within Oozie's depth.
func mostCalls(p plan.Plan) (int, error) {
	for calls := oozie.MostDepth; calls > 0; calls-- {
		if depth(p.Steps, calls) <= oozie.MostDepth {
			return calls, nil
		}
	}
	return 0, fmt.Errorf("the loops of the plan %s nest deeper than Oozie allows", p.Name)
}
