package oozie

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode/utf8"
)

// The limits of an Oozie server with its default settings.
const (
	// MostDepth is how deep sub-workflows may nest.
	MostDepth = 50
	// MostBytes is the length of a workflow file.
	MostBytes = 100_000
	// MostCaptured is the characters of a shell action's captured output.
	MostCaptured = 2048
)

// banned lists the properties that an action's configuration may not set.
var banned = []string{"user.name", "fs.default.name", "mapred.job.tracker", "yarn.resourcemanager.address"}

// A fatal error ends a workflow at once, and not by the action's error transition.
type fatal struct{ error }

func (f fatal) Unwrap() error { return f.error }

// defines reports whether ${name} has a value. Oozie drops an empty property. Only on the
// local disk, where Oozie never runs, is nameNode empty.
func (a *Application) defines(properties map[string]string, name string) bool {
	value, found := properties[name]
	return value != "" || found && (a.version1 || name == "nameNode")
}

func undefined(properties map[string]string, name string) error {
	if _, found := properties[name]; found {
		return fmt.Errorf("the name %s is empty, and so undefined for Oozie; give it a value with -D %[1]s=VALUE, or write wf:conf('%[1]s')", name)
	}
	return fmt.Errorf("the name %s is undefined; give it a value with -D %[1]s=VALUE", name)
}

func (a *Application) checkLimits(d *definition) error {
	if a.version1 {
		return nil
	}
	if info, err := os.Stat(d.root.file); err == nil && info.Size() > MostBytes {
		return d.root.fault("the file has %d bytes, and Oozie takes only %d; move a part into a sub-workflow", info.Size(), MostBytes)
	}
	return d.root.walk(func(e *element) error {
		for _, property := range e.child("configuration").all("property") {
			if name := property.textOf("name"); e.name != "sub-workflow" && slices.Contains(banned, name) {
				return property.fault("Oozie lets no action set %s; remove it", name)
			}
		}
		return nil
	})
}

func (a *Application) checkCaptured(output string) error {
	if length := utf8.RuneCountInString(output); length > MostCaptured && !a.version1 {
		return fatal{fmt.Errorf("the action printed %d characters, and Oozie captures only %d; pass the rest in a file", length, MostCaptured)}
	}
	return nil
}

// checkMarkup compares an action with its filled copy. Oozie fills in the XML as text, and
// parses it afterwards.
func (a *Application) checkMarkup(written, filled *element) error {
	if a.version1 {
		return nil
	}
	pairs := [][2]string{{written.text, filled.text}}
	for name, value := range written.attributes {
		pairs = append(pairs, [2]string{value, filled.attributes[name]})
	}
	for _, pair := range pairs {
		for _, mark := range []string{"&", "<"} {
			if strings.Count(pair[1], mark) > strings.Count(pair[0], mark) {
				return written.fault("a value puts %s into %q, which breaks the XML under Oozie; choose one without it", mark, pair[1])
			}
		}
	}
	for i, child := range written.children {
		if err := a.checkMarkup(child, filled.children[i]); err != nil {
			return err
		}
	}
	return nil
}
