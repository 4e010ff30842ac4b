package oozie

import (
	"maps"
	"slices"
	"strings"
)

// A rule lists what an element may hold. A name is required once, unless it ends
// in "?" (at most once), "*" (any number) or "+" (at least once).
type rule struct{ attributes, children string }

const cluster = "resource-manager? job-tracker? name-node? launcher? "

// grammar is the part of Oozie's schemas that can be run here. An element without
// a rule holds only text.
var grammar = map[string]rule{
	"workflow-app":  {"name", "parameters? global? start decision* fork* join* kill* action* end"},
	"parameters":    {"", "property+"},
	"global":        {"", cluster + "configuration?"},
	"launcher":      {"", "memory.mb? vcores? java-opts? queue?"},
	"configuration": {"", "property+"},
	"property":      {"", "name value? description?"},

	"start":    {"to", ""},
	"end":      {"name", ""},
	"kill":     {"name", "message"},
	"decision": {"name", "switch"},
	"switch":   {"", "case+ default"},
	"case":     {"to", ""},
	"default":  {"to", ""},
	"fork":     {"name", "path+"},
	"path":     {"start", ""},
	"join":     {"name to", ""},
	"action":   {"name", "map-reduce? shell? fs? sub-workflow? ok error"},
	"ok":       {"to", ""},
	"error":    {"to", ""},

	"map-reduce":   {"", cluster + "prepare? streaming configuration? file*"},
	"streaming":    {"", "mapper reducer? env*"},
	"shell":        {"", cluster + "prepare? configuration? exec argument* env-var* file* capture-output?"},
	"sub-workflow": {"", "app-path propagate-configuration? configuration?"},
	"fs":           {"", "name-node? delete* mkdir* move* touchz*"},
	"prepare":      {"", "delete* mkdir*"},
	"delete":       {"path skip-trash?", ""},
	"mkdir":        {"path", ""},
	"touchz":       {"path", ""},
	"move":         {"source target", ""},
}

// limits is how often each name of a rule must and may occur.
func limits(names string) (least, most map[string]int) {
	least, most = map[string]int{}, map[string]int{}
	for _, word := range strings.Fields(names) {
		name := strings.TrimRight(word, "?*+")
		least[name], most[name] = 1, 1
		if strings.ContainsAny(word, "?*") {
			least[name] = 0
		}
		if strings.ContainsAny(word, "*+") {
			most[name] = 1 << 30
		}
	}
	return least, most
}

func (e *element) checkGrammar() error {
	least, most := limits(grammar[e.name].attributes)
	for _, name := range slices.Sorted(maps.Keys(e.attributes)) {
		if most[name] == 0 {
			return e.fault("the attribute %s of <%s> is not supported; remove it", name, e.name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(least)) {
		if least[name] > 0 && e.attributes[name] == "" {
			return e.fault("<%s> needs the attribute %s", e.name, name)
		}
	}
	least, most = limits(grammar[e.name].children)
	seen := map[string]int{}
	for _, child := range e.children {
		switch seen[child.name]++; {
		case len(most) == 0:
			return child.fault("<%s> is not supported in <%s>, which holds no elements", child.name, e.name)
		case most[child.name] == 0:
			return child.fault("<%s> is not supported in <%s>; use only %s", child.name, e.name, strings.Join(slices.Sorted(maps.Keys(most)), ", "))
		case seen[child.name] > most[child.name]:
			return child.fault("<%s> may hold only one <%s>", e.name, child.name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(least)) {
		if seen[name] < least[name] {
			return e.fault("<%s> needs a <%s>", e.name, name)
		}
	}
	if e.name == "action" && len(e.children)-seen["ok"]-seen["error"] != 1 {
		return e.fault("an action needs exactly one of map-reduce, shell, fs and sub-workflow")
	}
	return nil
}
