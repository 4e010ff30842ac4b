package workflow

import (
	"cmp"
	"fmt"
	"net/url"
	"reflect"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/runner/plan"
	"github.com/sunder-graph/sunder/pkg/workflow/oozie"
)

// Version is that of exported workflows: of the names of their steps, and of what
// the steps are given and print.
const Version = 2

// none stands for an empty list, because Oozie drops an empty property.
const none = "none"

const workDirFlag, keepReasonFlag = "--work-dir=${workDir}", "--keep-reason"

// A document is one workflow file: the main one, or a loop's.
type document struct {
	Application
	File  string
	Loop  *plan.Loop
	Nodes []*node

	taken map[string]bool
	// The place in the run: a prefix for keys, and an expression for the round.
	prefix, round string
	// The last driver step, and what the job after it has left, as name=folder.
	config, output string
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
	calls     int
	documents []*document
}

func layOut(a Application) ([]*document, error) {
	calls, err := mostCalls(a.Plan)
	if err != nil {
		return nil, err
	}
	main := &document{Application: a, File: oozie.MainFile}
	l := &layout{a, calls, []*document{main}}
	begin := []string{"begin", "--algorithm=" + a.Plan.Name, workDirFlag, keepReasonFlag, "--run=${wf:id()}", fmt.Sprint("--workflow-version=", Version)}
	for _, p := range a.Parameters {
		if p.Required {
			begin = append(begin, fmt.Sprintf("%s=${%[1]s}", p.Name))
		} else { // for Oozie, an empty property is an undefined name
			begin = append(begin, fmt.Sprintf("%s=${wf:conf('%[1]s')}", p.Name))
		}
	}
	main.add("begin", &node{Shell: begin})
	l.addSteps(main, a.Plan.Steps)
	main.add("summarize", &node{Shell: []string{"summarize", workDirFlag, keepReasonFlag}})
	main.link("clean-up")
	return l.documents, nil
}

// Explain is the arguments of the shell action to which a failed action leads.
func (d *document) Explain() []string {
	const action = "wf:lastErrorNode()"
	arguments := []string{"explain", workDirFlag, "--message=${urlEncode(wf:errorMessage(" + action + "))}", "--id=${wf:actionExternalId(" + action + ")}"}
	if d.Loop == nil {
		return append(arguments, "--action=${"+action+"}", "--last")
	}
	return append(arguments, "--action=${scope}.${"+action+"}")
}

// Endless says that the document's loop has run out of rounds.
func (d *document) Endless() string {
	return fmt.Sprintf("the loop %s has not ended after its %d rounds", d.Loop.Name, d.Loop.Most)
}

// ExplainEndless is Explain for that failure.
func (d *document) ExplainEndless() []string {
	return []string{"explain", workDirFlag, "--action=${scope}", "--message=" + url.QueryEscape(d.Endless())}
}

// add appends a node under a name that is still free, and returns that name.
func (d *document) add(name string, n *node) string {
	if d.taken == nil {
		d.taken = map[string]bool{"done": true, "failed": true, "endless": true, "clean-up": true, "explain": true, "explained": true, "explain-endless": true}
	}
	n.Name = name
	for i := 2; d.taken[n.Name]; i++ {
		n.Name = name + "-" + strconv.Itoa(i)
	}
	d.taken[n.Name], d.Nodes = true, append(d.Nodes, n)
	return n.Name
}

// link leads each node to the one after it, and the last to a node of the template.
func (d *document) link(last string) {
	for i := len(d.Nodes) - 1; i >= 0; i-- {
		d.Nodes[i].Next, last = last, d.Nodes[i].Name
	}
}

func (l *layout) addSteps(d *document, steps []plan.Step) {
	for _, step := range steps {
		switch step := step.(type) {
		case plan.Driver:
			d.addDriver(step)
		case plan.Job:
			d.addJob(step)
		case plan.Loop:
			n := &node{}
			scope := d.prefix + d.add(step.Name, n)
			n.Call = d.callLoop(l.documentOf(step), property{"scope", scope}, property{"round", "0"})
		}
	}
}

// documentOf names a loop's file. A loop that a plan uses in several places has only one.
func (l *layout) documentOf(loop plan.Loop) string {
	d := &document{Application: l.Application, Loop: &loop, output: "${outputs}"}
	for variant := 1; d.File == ""; variant++ {
		d.File = strings.Replace(fmt.Sprintf("loop-%s.%d.xml", loop.Name, variant), ".1.xml", ".xml", 1)
		for _, other := range l.documents {
			if other.File == d.File && reflect.DeepEqual(shape(*other.Loop), shape(loop)) {
				return other.File
			} else if other.File == d.File {
				d.File = ""
			}
		}
	}
	l.documents = append(l.documents, d)
	rounds := roundsPerCall(loop, l.calls)
	for i := range rounds {
		round := strings.TrimSuffix(fmt.Sprintf("round + %d", i), " + 0")
		d.round, d.prefix = "${"+round+"}", "${scope}.${"+round+"}."
		d.addDriver(loop.Test)
		d.add("go-on", &node{Decision: &decision{
			Finished: fmt.Sprintf("${%s le 0}", d.setting(remainingKey)),
			Endless:  fmt.Sprintf("${%s ge %d}", round, loop.Most),
		}})
		l.addSteps(d, loop.Body)
	}
	d.add("next-round", &node{Call: d.callLoop(d.File, property{"round", fmt.Sprintf("${round + %d}", rounds)})})
	d.link("done")
	return d.File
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

// takeOutput is what a job has left for the next driver step.
func (d *document) takeOutput() (output string) {
	output, d.output = d.output, ""
	return output
}

// callLoop calls a loop's file, whose first step gets the last job's output.
func (d *document) callLoop(file string, place ...property) *call {
	return &call{file, append(place, property{"outputs", cmp.Or(d.takeOutput(), none)})}
}

func (d *document) addDriver(step plan.Driver) {
	n := &node{}
	d.config = d.add(step.Name, n)
	n.Shell = []string{"step", step.Name, workDirFlag, keepReasonFlag, "--key=" + d.prefix + d.config}
	for _, flag := range []property{{"--round=", d.round}, {"--outputs=", d.takeOutput()}} {
		if flag.Value != "" {
			n.Shell = append(n.Shell, flag.Name+flag.Value)
		}
	}
}
