package oozie

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// plainPath is a workflow's path as package storage spells it.
func plainPath(name string) string {
	if local, found := strings.CutPrefix(name, "file:"); found {
		return filepath.Clean(local)
	}
	return name
}

// nearby finds a path that is relative to the element's own file.
func (e *element) nearby(name string) string {
	switch name = plainPath(name); {
	case !storage.IsLocal(name):
		return name
	case filepath.IsAbs(name):
		return filepath.Clean(name)
	default:
		return filepath.Join(filepath.Dir(e.file), name)
	}
}

// shipped maps the names in an action's working directory to its files. A missing
// program in the application's bin folder is left out, so the installed one is found.
func shipped(ctx context.Context, action *element) (map[string]string, error) {
	files := map[string]string{}
	for _, file := range action.all("file") {
		source, name := file.text, path.Base(file.text)
		if at := strings.LastIndexByte(source, '#'); at >= 0 {
			source, name = source[:at], source[at+1:]
		}
		if !filepath.IsLocal(name) || strings.Contains(name, "/") {
			return nil, file.fault("%q is no name for a file in a task's directory", name)
		}
		_, err := storage.Stat(ctx, file.nearby(source))
		if errors.Is(err, fs.ErrNotExist) && source == "bin/"+name {
			continue
		} else if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", file.file, file.line, err)
		}
		files[name] = file.nearby(source)
	}
	return files, nil
}

// changeFiles carries out an fs action or a prepare list, which may be nil.
func changeFiles(ctx context.Context, list *element) error {
	if list == nil {
		return nil
	}
	for _, change := range list.children {
		var err error
		switch target := plainPath(change.attributes["path"]); change.name {
		case "delete":
			err = remove(ctx, target)
		case "mkdir":
			err = storage.MkdirAll(ctx, target)
		case "touchz":
			err = touch(ctx, target)
		case "move":
			err = move(ctx, plainPath(change.attributes["source"]), plainPath(change.attributes["target"]))
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", change.file, change.line, err)
		}
	}
	return nil
}

// isRoot recognises what "${dir}/" becomes when the property is empty.
func isRoot(name string) bool {
	if _, rest, isURL := strings.Cut(name, "://"); isURL {
		_, name, _ = strings.Cut(rest, "/")
	}
	return path.Clean(name) == "/" || path.Clean(name) == "."
}

func remove(ctx context.Context, target string) error {
	if isRoot(strings.TrimRight(target, "*?")) {
		return fmt.Errorf("refusing to delete %q", target)
	}
	matches, err := matching(ctx, target)
	for _, match := range matches {
		err = errors.Join(err, storage.RemoveAll(ctx, match))
	}
	return err
}

func touch(ctx context.Context, target string) error {
	if info, err := storage.Stat(ctx, target); err == nil && (info.IsDir() || info.Size() > 0) {
		return fmt.Errorf("%s exists and is not an empty file", target)
	}
	if dir, _ := path.Split(target); dir != "" {
		if err := storage.MkdirAll(ctx, dir); err != nil {
			return err
		}
	}
	return storage.WriteFile(ctx, target, nil)
}

// move follows Hadoop: it moves into a folder that exists, and replaces nothing.
func move(ctx context.Context, source, target string) error {
	if info, err := storage.Stat(ctx, target); err == nil && info.IsDir() {
		target = storage.Join(target, path.Base(source))
	}
	if _, err := storage.Stat(ctx, target); err == nil {
		return fmt.Errorf("%s exists already", target)
	}
	return storage.Rename(ctx, source, target)
}

// matching expands the marks * and ? in the last part of a path that does not exist.
func matching(ctx context.Context, pattern string) ([]string, error) {
	dir, last := path.Split(pattern)
	if _, err := storage.Stat(ctx, pattern); err == nil || !strings.ContainsAny(last, "*?") {
		return []string{pattern}, nil
	}
	entries, err := storage.List(ctx, cmp.Or(dir, "."))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var matches []string
	for _, entry := range entries {
		if matched, _ := path.Match(last, entry.Name()); matched {
			matches = append(matches, dir+entry.Name())
		}
	}
	return matches, nil
}
