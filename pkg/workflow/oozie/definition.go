package oozie

import (
	"regexp"
	"slices"
	"strings"
)

// A definition is one workflow file whose shape has been checked.
type definition struct {
	root  *element
	nodes map[string]*element
}

var nodeName = regexp.MustCompile(`^[A-Za-z_][-\w]{0,127}$`)

func readDefinition(path string) (*definition, error) {
	root, err := readXML(path)
	if err != nil {
		return nil, err
	}
	if root.name != "workflow-app" || !strings.HasPrefix(root.namespace, "uri:oozie:workflow:") {
		return nil, root.fault(`the file must begin with <workflow-app xmlns="uri:oozie:workflow:1.0">`)
	}
	if err := root.walk((*element).checkGrammar); err != nil {
		return nil, err
	}
	d := &definition{root, map[string]*element{}}
	for _, node := range root.children {
		switch name, isNode := node.attributes["name"]; {
		case !isNode:
		case !nodeName.MatchString(name):
			return nil, node.fault("%q is no name for a node; use letters, digits, _ and -", name)
		case d.nodes[name] != nil:
			return nil, node.fault("the node %s is defined on line %d already", name, d.nodes[name].line)
		default:
			d.nodes[name] = node
		}
	}
	state := map[*element]visit{}
	for _, node := range slices.Concat(root.all("start"), root.children) {
		if err := d.checkTransitions(node, state); err != nil {
			return nil, err
		}
	}
	for _, join := range d.joinsAhead(root.child("start")) {
		if join.name == "join" {
			return nil, join.fault("the join %s can be reached without a fork", join.attributes["name"])
		}
	}
	for _, fork := range root.all("fork") {
		if joins := d.joinsAhead(transitions(fork)...); len(joins) != 1 || joins[0].name != "join" {
			return nil, fork.fault("all paths of the fork %s must lead to one join", fork.attributes["name"])
		}
	}
	return d, nil
}

// transitions is the elements in a node that name a next node.
func transitions(node *element) []*element {
	var found []*element
	_ = node.walk(func(e *element) error {
		if e.target() != "" {
			found = append(found, e)
		}
		return nil
	})
	return found
}

func (e *element) target() string { return e.attributes["to"] + e.attributes["start"] }

type visit int

const (
	entered visit = iota + 1
	left
)

// checkTransitions searches depth first, for a missing node or a way back.
func (d *definition) checkTransitions(node *element, state map[*element]visit) error {
	if state[node] == left {
		return nil
	}
	state[node] = entered
	for _, transition := range transitions(node) {
		next := d.nodes[transition.target()]
		if next == nil {
			return transition.fault("there is no node %s to go to", transition.target())
		}
		if state[next] == entered {
			return transition.fault("going to %s closes a cycle; a workflow repeats only by calling a sub-workflow", transition.target())
		}
		if err := d.checkTransitions(next, state); err != nil {
			return err
		}
	}
	state[node] = left
	return nil
}

// joinsAhead is the joins and the end at which the transitions arrive if nothing
// fails. A fork on the way is passed together with its join.
func (d *definition) joinsAhead(ways ...*element) []*element {
	var joins []*element
	for seen := map[*element]bool{}; len(ways) > 0; ways = ways[1:] {
		node := d.nodes[ways[0].target()]
		if ways[0].name == "error" || seen[node] {
			continue
		}
		switch seen[node] = true; node.name {
		case "join", "end":
			joins = append(joins, node)
		case "fork":
			for _, join := range d.joinsAhead(transitions(node)...) {
				ways = append(ways, transitions(join)...)
			}
		default:
			ways = append(ways, transitions(node)...)
		}
	}
	return joins
}

// bodyOf is what an action does.
func bodyOf(action *element) *element {
	return action.children[slices.IndexFunc(action.children, func(e *element) bool { return e.name != "ok" && e.name != "error" })]
}
