// Package folder finds the files of an input: in folders, by globs, and by the
// logs of tables that keep old files.
package folder

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// Hive nests a folder for each partition column; deeper than this is a loop of links.
const maxFolderDepth = 32

type lister struct {
	ctx context.Context
	// fromLog holds the paths that a table's log gave, and enclosing the tables around all others.
	fromLog   map[string]bool
	enclosing map[string]enclosingTable
}

// List expands paths, each a file, a folder of part files, a glob or "-".
func List(ctx context.Context, paths []string) ([]files.File, error) {
	if len(paths) == 0 {
		return nil, fault.New("no input is named; give a file, a folder, or - for standard input")
	}
	l := &lister{ctx: ctx, fromLog: map[string]bool{}, enclosing: map[string]enclosingTable{}}
	var list []files.File
	for _, name := range paths {
		found, err := l.expand(name)
		if err != nil {
			return nil, err
		}
		list = append(list, found...)
	}
	seen := make(map[string]bool)
	for _, file := range list {
		if seen[file.Path] {
			return nil, fault.At(file.Name(), 0, "this input is named twice; name it once")
		}
		seen[file.Path] = true
	}
	markIncidental(list, paths[0])
	return list, nil
}

func (l *lister) expand(name string) ([]files.File, error) {
	if name == files.Stdin {
		return []files.File{{Path: files.Stdin, Piped: true}}, nil
	}
	info, err := storage.Stat(l.ctx, name)
	var list []files.File
	empty := "the folder holds no data files; name a file, or a folder of part files"
	named := err == nil && !info.IsDir()
	if errors.Is(err, fs.ErrNotExist) && isPattern(name) {
		list, err = l.glob(name)
		empty = "no file matches; check the pattern"
	} else if err == nil {
		list, err = l.below(name, info, 0)
	}
	if err == nil {
		list, err = l.heedTables(list, named)
	}
	if err == nil && len(list) == 0 {
		return nil, fault.At(name, 0, "%s", empty)
	}
	return list, files.Explain(name, err)
}

// below lists a file, or the data files in a folder and the folders below it.
func (l *lister) below(name string, info fs.FileInfo, depth int) ([]files.File, error) {
	if !info.IsDir() {
		return []files.File{{Path: name, Size: info.Size(), Piped: !info.Mode().IsRegular(), InFolder: depth > 0, Constants: pathConstants(name)}}, nil
	}
	if depth > maxFolderDepth {
		return nil, fault.At(name, 0, "folders nest deeper than %d; name the files", maxFolderDepth)
	}
	entries, err := storage.List(l.ctx, name)
	if err != nil {
		return nil, err
	}
	switch kind := tableKind(l.ctx, name, entries); kind {
	case "":
		noteUnfinished(l.ctx, name, entries)
	case "Delta":
		list, err := deltaFiles(l.ctx, name)
		for _, file := range list {
			l.fromLog[file.Path] = true
		}
		return list, err
	default:
		return nil, errUnsupportedTable(name, kind)
	}
	var list []files.File
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			continue
		}
		found, err := l.below(storage.Join(name, entry.Name()), entry, depth+1)
		if err != nil {
			return nil, err
		}
		list = append(list, found...)
	}
	return list, nil
}

// glob lists the data files that match a pattern, at any level of its path.
func (l *lister) glob(pattern string) ([]files.File, error) {
	wildcard := strings.IndexAny(pattern, "*?[")
	start := strings.LastIndexByte(pattern[:wildcard], '/') + 1
	return l.matches(pattern[:start], strings.Split(strings.TrimRight(pattern[start:], "/"), "/"))
}

// matches follows the steps of a pattern down from dir, which is empty or ends in a slash.
func (l *lister) matches(dir string, steps []string) ([]files.File, error) {
	entries, err := storage.List(l.ctx, cmp.Or(dir, "."))
	if err != nil {
		return nil, err
	}
	var list []files.File
	for _, entry := range entries {
		matched, err := path.Match(steps[0], entry.Name())
		if err != nil {
			return nil, fault.New("%s is no valid pattern; close its bracket", fault.Quote(steps[0]))
		}
		var found []files.File
		switch {
		case !matched || isHidden(entry.Name()) && !isHidden(steps[0]):
		case len(steps) == 1:
			found, err = l.below(dir+entry.Name(), entry, 0)
		case entry.IsDir():
			found, err = l.matches(dir+entry.Name()+"/", steps[1:])
		}
		if err != nil {
			return nil, err
		}
		list = append(list, found...)
	}
	return list, nil
}

func isPattern(name string) bool { return strings.ContainsAny(name, "*?[") }

// isHidden recognises what Hadoop leaves beside the data: _SUCCESS, .part-0.crc.
// A column's name may start so too: _from=a.
func isHidden(name string) bool {
	return strings.HasPrefix(name, "_") && !strings.Contains(name, "=") || strings.HasPrefix(name, ".")
}
