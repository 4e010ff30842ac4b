package plan

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// All visits every step of the plan once, a loop before its test and its body.
func (p Plan) All() iter.Seq[Step] {
	return func(yield func(Step) bool) { visit(p.Steps, yield) }
}

func visit(steps []Step, yield func(Step) bool) bool {
	for _, step := range steps {
		if !yield(step) {
			return false
		}
		if loop, ok := step.(Loop); ok && (!yield(loop.Test) || !visit(loop.Body, yield)) {
			return false
		}
	}
	return true
}

// Stages names the binaries that the plan's jobs run, each once.
func (p Plan) Stages() []string {
	var stages []string
	for step := range p.All() {
		if j, ok := step.(Job); ok {
			stages = append(stages, j.Binaries()...)
		}
	}
	slices.Sort(stages)
	return slices.Compact(stages)
}

// Names become those of folders, and of nodes in a workflow.
var plainName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// Check reports a plan whose shape breaks the rules of Job or Loop.
func (p Plan) Check() error {
	if err := check(p.Steps, false); err != nil {
		return fmt.Errorf("the plan %s is malformed: %w", p.Name, err)
	}
	return nil
}

// check is told whether a config is in force where the list begins.
func check(steps []Step, configured bool) error {
	for _, step := range steps {
		var names []string
		switch step := step.(type) {
		case Job:
			if !configured {
				return fmt.Errorf("no driver step gives the job %s its config", step.Name)
			}
			names, configured = []string{step.Name}, false
		case Driver:
			names, configured = []string{step.Name}, true
		case Loop:
			if err := check(step.Body, true); err != nil {
				return err
			}
			names, configured = []string{step.Name, step.Test.Name}, false
		}
		for _, name := range names {
			if !plainName.MatchString(name) {
				return fmt.Errorf("the name %q is not made of small letters, digits and hyphens", name)
			}
		}
	}
	return nil
}

// String lays the plan out for a person, a step a line.
func (p Plan) String() string {
	var text strings.Builder
	describe(&text, p.Steps, "")
	return text.String()
}

func describe(text *strings.Builder, steps []Step, indent string) {
	line := func(kind, name, detail string) {
		text.WriteString(strings.TrimRight(fmt.Sprintf("%-35s %s", fmt.Sprintf("%s%-6s %s", indent, kind, name), detail), " ") + "\n")
	}
	for _, step := range steps {
		switch step := step.(type) {
		case Job:
			if step.Reducer == "" {
				line("job", step.Name, step.Mapper)
			} else {
				line("job", step.Name, step.Mapper+" | sort | "+step.Reducer)
			}
		case Driver:
			line("driver", step.Name, "")
		case Loop:
			if step.Most == 1 {
				line("if", step.Name, "")
			} else {
				line("loop", step.Name, fmt.Sprintf("at most %d rounds", step.Most))
			}
			describe(text, step.Body, indent+"  ")
		}
	}
}
