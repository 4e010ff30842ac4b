package oozie

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"regexp"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/runner/stream"
	"github.com/sunder-graph/sunder/pkg/workflow/internal/el"
)

// A function is one of Oozie's that expressions may call.
type function struct {
	arguments int
	// ofAction says that the argument names an action of the same file.
	ofAction bool
	call     func(w *instance, arguments []any) (any, error)
}

var functions = map[string]function{
	"concat": {2, false, func(_ *instance, a []any) (any, error) { return el.String(a[0]) + el.String(a[1]), nil }},
	"firstNotNull": {2, false, func(_ *instance, a []any) (any, error) {
		if a[0] != nil {
			return a[0], nil
		}
		return a[1], nil
	}},
	"fs:exists": {1, false, func(w *instance, a []any) (any, error) {
		_, err := storage.Stat(w.ctx, plainPath(el.String(a[0])))
		if errors.Is(err, fs.ErrNotExist) {
			return false, nil
		}
		return true, err
	}},
	"hadoop:counters":     {1, true, (*instance).counters},
	"replaceAll":          {3, false, replaceAll},
	"urlEncode":           {1, false, func(_ *instance, a []any) (any, error) { return url.QueryEscape(el.String(a[0])), nil }},
	"wf:actionExternalId": {1, true, func(w *instance, a []any) (any, error) { return w.key(el.String(a[0])), nil }},
	"wf:actionData":       {1, true, (*instance).actionData},
	"wf:conf":             {1, false, func(w *instance, a []any) (any, error) { return w.properties[el.String(a[0])], nil }},
	"wf:errorMessage":     {1, true, (*instance).errorMessage},
	"wf:id":               {0, false, func(w *instance, _ []any) (any, error) { return w.id, nil }},
	"wf:lastErrorNode":    {0, false, func(w *instance, _ []any) (any, error) { return w.lastErrorNode, nil }},
	"wf:name":             {0, false, func(w *instance, _ []any) (any, error) { return w.root.attributes["name"], nil }},
	"wf:user":             {0, false, func(w *instance, _ []any) (any, error) { return w.application.Property("user.name"), nil }},
}

// replaceAll takes the syntax that Go's regular expressions share with Java's, and plain text to put in.
func replaceAll(_ *instance, arguments []any) (any, error) {
	pattern, err := regexp.Compile(el.String(arguments[1]))
	if err != nil || arguments[0] == nil {
		return nil, err
	}
	text, replacement := el.String(arguments[0]), el.String(arguments[2])
	if strings.ContainsAny(replacement, `$\`) && pattern.MatchString(text) {
		return nil, fmt.Errorf(`replaceAll supports no $ or \ in its replacement %q`, replacement)
	}
	return pattern.ReplaceAllLiteralString(text, replacement), nil
}

// Variable implements el.Scope.
func (w *instance) Variable(name string) (any, error) {
	if !w.application.defines(w.properties, name) {
		return nil, undefined(w.properties, name)
	}
	return w.properties[name], nil
}

// Call implements el.Scope.
func (w *instance) Call(name string, arguments []any) (any, error) {
	if w.unstarted {
		return nil, fmt.Errorf("%s has no value before the run", name)
	}
	return functions[name].call(w, arguments)
}

func (w *instance) actionData(arguments []any) (any, error) {
	data := map[string]any{}
	for name, value := range w.finished[el.String(arguments[0])].Data {
		data[name] = value
	}
	return data, nil
}

func (w *instance) counters(arguments []any) (any, error) {
	action := el.String(arguments[0])
	if w.finished[action].Job == nil {
		return nil, fmt.Errorf("%s has no counters, for it is no streaming action that has finished", action)
	}
	groups := map[string]any{}
	for key, amount := range w.finished[action].Job.Counters {
		group, name, hasGroup := strings.Cut(key, ",")
		if !hasGroup {
			group, name = stream.CounterGroup, key
		}
		if groups[group] == nil {
			groups[group] = map[string]any{}
		}
		groups[group].(map[string]any)[name] = amount
	}
	return groups, nil
}

func (w *instance) errorMessage(arguments []any) (any, error) {
	return el.String(w.failed[el.String(arguments[0])]), nil
}
