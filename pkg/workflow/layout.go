package workflow

import (
	"cmp"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

// Version is that of exported workflows: of the names of their steps, and of what
// the steps are given and print.
const Version = 1

// none stands for an empty list, because Oozie drops an empty property.
const none = "none"

// A sheet is one workflow file: the main one, or a loop's.
type sheet struct {
	Application
	File  string
	Loop  *plan.Loop
	Nodes []*node

	taken map[string]bool
	// The place in the run: a prefix for keys, and an expression for the round.
	prefix, round string
	// The last driver step, and what the jobs since then have left, as name=value.
	orders            string
	outputs, counters []string
}

// A node has one of the fields after Next, each with a template of its own.
type node struct {
	Name, Next string
	Shell      []string // the arguments after "sunder workflow"
	Job        *streaming
	Call       *call
	Decision   *decision
}

type call struct {
	File          string
	Configuration []property
}

type decision struct{ Finished, Endless string }

type property struct{ Name, Value string }

type layout struct {
	Application
	calls  int
	sheets []*sheet
}

func layOut(a Application) ([]*sheet, error) {
	calls, err := mostCalls(a.Plan)
	if err != nil {
		return nil, err
	}
	main := &sheet{Application: a, File: oozie.MainFile}
	l := &layout{a, calls, []*sheet{main}}
	begin := []string{"begin", "--algorithm=" + a.Plan.Name, "--work-dir=${workDir}", "--run=${wf:id()}", fmt.Sprint("--workflow-version=", Version)}
	for _, p := range a.Parameters {
		begin = append(begin, fmt.Sprintf("%s=${%[1]s}", p.Name))
	}
	main.add("begin", &node{Shell: begin})
	l.addSteps(main, a.Plan.Steps)
	main.add("summarize", &node{Shell: []string{"summarize", "--work-dir=${workDir}"}})
	main.link("clean-up")
	return l.sheets, nil
}

// add appends a node under a name that is still free, and returns that name.
func (s *sheet) add(name string, n *node) string {
	if s.taken == nil {
		s.taken = map[string]bool{"done": true, "failed": true, "endless": true, "clean-up": true}
	}
	n.Name = name
	for i := 2; s.taken[n.Name]; i++ {
		n.Name = name + "-" + strconv.Itoa(i)
	}
	s.taken[n.Name], s.Nodes = true, append(s.Nodes, n)
	return n.Name
}

// link leads each node to the one after it, and the last to a node of the template.
func (s *sheet) link(last string) {
	for i := len(s.Nodes) - 1; i >= 0; i-- {
		s.Nodes[i].Next, last = last, s.Nodes[i].Name
	}
}

func (l *layout) addSteps(s *sheet, steps []plan.Step) {
	for _, step := range steps {
		switch step := step.(type) {
		case plan.Driver:
			s.addDriver(step)
		case plan.Job:
			s.addJob(step)
		case plan.Loop:
			n := &node{}
			scope := s.prefix + s.add(step.Name, n)
			n.Call = s.handOver(l.sheetOf(step), property{"scope", scope}, property{"round", "0"})
		}
	}
}

// sheetOf names a loop's file. A loop that a plan uses in several places has only one.
func (l *layout) sheetOf(loop plan.Loop) string {
	s := &sheet{Application: l.Application, Loop: &loop, outputs: []string{"${outputs}"}, counters: []string{"${counters}"}}
	for variant := 1; s.File == ""; variant++ {
		s.File = strings.Replace(fmt.Sprintf("loop-%s.%d.xml", loop.Name, variant), ".1.xml", ".xml", 1)
		for _, other := range l.sheets {
			if other.File == s.File && reflect.DeepEqual(shape(*other.Loop), shape(loop)) {
				return other.File
			} else if other.File == s.File {
				s.File = ""
			}
		}
	}
	l.sheets = append(l.sheets, s)
	rounds := roundsPerCall(loop, l.calls)
	for i := range rounds {
		round := strings.TrimSuffix(fmt.Sprintf("round + %d", i), " + 0")
		s.round, s.prefix = "${"+round+"}", "${scope}.${"+round+"}."
		s.addDriver(loop.Test)
		s.add("go-on", &node{Decision: &decision{
			Finished: fmt.Sprintf("${%s le 0}", s.order(remainingKey)),
			Endless:  fmt.Sprintf("${%s ge %d}", round, loop.Most),
		}})
		l.addSteps(s, loop.Body)
	}
	s.add("next-round", &node{Call: s.handOver(s.File, property{"round", fmt.Sprintf("${round + %d}", rounds)})})
	s.link("done")
	return s.File
}

// shape is a loop's steps without their functions, which cannot be compared.
func shape(loop plan.Loop) []any {
	var parts []any
	for step := range (plan.Plan{Steps: []plan.Step{loop}}).All() {
		switch step := step.(type) {
		case plan.Job:
			parts = append(parts, step)
		case plan.Driver:
			parts = append(parts, step.Name)
		case plan.Loop:
			parts = append(parts, step.Name, step.Most, len(step.Body))
		}
	}
	return parts
}

// takeResults is what the jobs have left for the next driver step.
func (s *sheet) takeResults() (outputs, counters string) {
	outputs, counters = strings.Join(s.outputs, ","), strings.Join(s.counters, ",")
	s.outputs, s.counters = nil, nil
	return outputs, counters
}

// handOver calls a loop's file, whose first step gets the jobs' results.
func (s *sheet) handOver(file string, place ...property) *call {
	outputs, counters := s.takeResults()
	return &call{file, append(place, property{"outputs", cmp.Or(outputs, none)}, property{"counters", cmp.Or(counters, none)})}
}

func (s *sheet) addDriver(step plan.Driver) {
	n := &node{}
	s.orders = s.add(step.Name, n)
	n.Shell = []string{"step", step.Name, "--work-dir=${workDir}", "--key=" + s.prefix + s.orders}
	outputs, counters := s.takeResults()
	for _, flag := range []property{{"--round=", s.round}, {"--outputs=", outputs}, {"--counters=", counters}} {
		if flag.Value != "" {
			n.Shell = append(n.Shell, flag.Name+flag.Value)
		}
	}
}
