// Package overlap refuses an output that would change an input: by replacing one
// of its files, or by becoming one of them for the next run.
//
// It serves Sunder's own binaries and is not a stable API.
package overlap

import (
	"context"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
)

// Check refuses an output that is an input, holds one, lies in an input's folder
// or matches its pattern. Inputs that cannot be listed are left to their readers.
func Check(ctx context.Context, output string, inputs []string) error {
	target := placeOf(output)
	existing, _ := os.Stat(output)
	if existing != nil && !existing.IsDir() && !existing.Mode().IsRegular() {
		return nil // a terminal, say, can be read and written at once
	}
	for _, input := range inputs {
		named := placeOf(input)
		if input == "-" {
			named = placeOf("/dev/stdin")
		}
		files, _ := source.Files(progress.Watched(ctx, nil), []string{input})
		joins := named.wouldList(target) || named.wouldList(spelled(output)) || spelled(input).wouldList(spelled(output))
		if named.within(target) {
			return replaced(output, named.path == target.path)
		}
		for _, file := range files {
			if file.Path == "-" {
				file.Path = "/dev/stdin"
			}
			info, _ := os.Stat(file.Path)
			if same := os.SameFile(info, existing); same || placeOf(file.Path).within(target) {
				return replaced(output, same)
			}
			// A folder of the input may be a link to somewhere else.
			joins = joins || strings.HasPrefix(file.Path, storage.Join(input)+"/") && placeOf(file.Path[:strings.LastIndexByte(file.Path, '/')]).wouldList(target)
		}
		if joins {
			return fault.At(output, 0, "the next run would read this as part of the input %s; name a path outside it", input)
		}
	}
	return nil
}

// CheckFolder is Check for a folder that is replaced whole.
func CheckFolder(ctx context.Context, output string, inputs []string) error {
	if Within(".", output) {
		return replaced(output, false)
	}
	return Check(ctx, output, inputs)
}

func replaced(output string, isInput bool) error {
	if isInput {
		return fault.At(output, 0, "this is an input, and inputs are never changed; name another path to write")
	}
	return fault.At(output, 0, "this would be replaced whole, and an input or the working directory lies in it; name another folder")
}

// Within reports whether inner is outer, or lies beneath it.
func Within(inner, outer string) bool { return placeOf(inner).within(placeOf(outer)) }

// A place is a clean, absolute path on a file system. The local disk has no scheme.
type place struct{ scheme, host, path string }

// spelled is a path's place with its links as they stand.
func spelled(name string) place {
	scheme, rest, isURL := strings.Cut(name, "://")
	if !isURL {
		name, _ = storage.Abs(name) // empty without a working directory, where no relative path leads anywhere
		return place{path: name}
	}
	host, name, _ := strings.Cut(rest, "/")
	host, _, _ = strings.Cut(host, ":")
	if scheme == "file" {
		scheme, host = "", ""
	}
	return place{scheme, host, path.Join("/", name)}
}

func placeOf(name string) place {
	p := spelled(name)
	if storage.IsLocal(name) {
		p.path = storage.RealPath(name)
	} else if p.scheme == "" {
		p.path = storage.RealPath(p.path)
	}
	return p
}

// sharesSystem takes a URL without a host for one on any host.
func (p place) sharesSystem(other place) bool {
	return p.scheme == other.scheme && (p.host == other.host || p.host == "" || other.host == "")
}

func (p place) within(outer place) bool {
	return p.sharesSystem(outer) && strings.HasPrefix(p.path+"/", strings.TrimSuffix(outer.path, "/")+"/")
}

// wouldList reports whether reading p, as a folder or a pattern, would take in a
// file at target. Readers pass over the names that start with "_" or ".".
func (p place) wouldList(target place) bool {
	steps, names := strings.Split(strings.TrimSuffix(p.path, "/"), "/"), strings.Split(target.path, "/")
	if !p.sharesSystem(target) || len(names) < len(steps) || slices.ContainsFunc(names[len(steps):], isHidden) {
		return false
	}
	return slices.EqualFunc(steps, names[:len(steps)], func(step, name string) bool {
		matched, _ := path.Match(step, name)
		return step == name || matched && (isHidden(step) || !isHidden(name))
	})
}

func isHidden(name string) bool { return strings.HasPrefix(name, "_") || strings.HasPrefix(name, ".") }
