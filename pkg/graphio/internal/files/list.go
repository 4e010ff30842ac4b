// Package files finds the files of an input, and reads each as plain text or
// bytes whatever its compression and encoding.
package files

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Hive nests a folder for each partition column; deeper than this is a loop of links.
const maxFolderDepth = 32

// A File is one file of an input.
type File struct {
	Path string
	Size int64
	// Piped means that the file can be read only once, and its size is unknown.
	Piped bool
	// Alias, if set, stands for Path in messages.
	Alias string
}

// Name is what messages call the file.
func (f File) Name() string {
	if f.Path == Stdin {
		return "standard input"
	}
	return cmp.Or(f.Alias, f.Path)
}

// List expands paths, each a file, a folder of part files, a glob or "-".
func List(ctx context.Context, paths []string) ([]File, error) {
	if len(paths) == 0 {
		return nil, fault.New("no input is named; give a file, a folder, or - for standard input")
	}
	var files []File
	for _, name := range paths {
		found, err := expand(ctx, name)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	seen := make(map[string]bool)
	for _, file := range files {
		if seen[file.Path] {
			return nil, fault.At(file.Name(), 0, "this input is named twice; name it once")
		}
		seen[file.Path] = true
	}
	return files, nil
}

func expand(ctx context.Context, name string) ([]File, error) {
	if name == Stdin {
		return []File{{Path: Stdin, Piped: true}}, nil
	}
	info, err := storage.Stat(ctx, name)
	var files []File
	switch {
	case errors.Is(err, fs.ErrNotExist) && isPattern(name):
		if files, err = glob(ctx, name); err == nil && len(files) == 0 {
			return nil, fault.At(name, 0, "no file matches; check the pattern")
		}
	case err == nil:
		if files, err = below(ctx, name, info, 0); err == nil && len(files) == 0 {
			return nil, fault.At(name, 0, "the folder holds no data files; name a file, or a folder of part files")
		}
	}
	return files, Explain(name, err)
}

// Explain turns the failures that a user can mend into faults.
func Explain(name string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fault.At(name, 0, "there is no such file; check the path")
	case errors.Is(err, fs.ErrPermission):
		return fault.At(name, 0, "permission to read it is denied; check its owner and mode")
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Op == "stat" && storage.IsLocal(name) {
		return fault.At(name, 0, "%v; check the path", failed.Err)
	}
	return err
}

// below lists a file, or the data files in a folder and the folders below it.
func below(ctx context.Context, name string, info fs.FileInfo, depth int) ([]File, error) {
	if !info.IsDir() {
		return []File{{Path: name, Size: info.Size(), Piped: !info.Mode().IsRegular()}}, nil
	}
	if depth > maxFolderDepth {
		return nil, fault.At(name, 0, "folders nest deeper than %d; name the files", maxFolderDepth)
	}
	entries, err := storage.List(ctx, name)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(entries, func(entry fs.FileInfo) bool { return entry.Name() == "_temporary" }) {
		progress.Note(ctx, "%s holds _temporary, so the job that writes it may not have finished", name)
	}
	var files []File
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			continue
		}
		found, err := below(ctx, storage.Join(name, entry.Name()), entry, depth+1)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// glob lists the data files that match a pattern, at any level of its path.
func glob(ctx context.Context, pattern string) ([]File, error) {
	wildcard := strings.IndexAny(pattern, "*?[")
	start := strings.LastIndexByte(pattern[:wildcard], '/') + 1
	return matches(ctx, pattern[:start], strings.Split(strings.TrimRight(pattern[start:], "/"), "/"))
}

// matches follows the steps of a pattern down from dir, which is empty or ends in a slash.
func matches(ctx context.Context, dir string, steps []string) ([]File, error) {
	entries, err := storage.List(ctx, cmp.Or(dir, "."))
	if err != nil {
		return nil, err
	}
	var files []File
	for _, entry := range entries {
		matched, err := path.Match(steps[0], entry.Name())
		if err != nil {
			return nil, fault.New("%s is no valid pattern; close its bracket", fault.Quote(steps[0]))
		}
		var found []File
		switch {
		case !matched || isHidden(entry.Name()) && !isHidden(steps[0]):
		case len(steps) == 1:
			found, err = below(ctx, dir+entry.Name(), entry, 0)
		case entry.IsDir():
			found, err = matches(ctx, dir+entry.Name()+"/", steps[1:])
		}
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

func isPattern(name string) bool { return strings.ContainsAny(name, "*?[") }

// isHidden recognises what Hadoop leaves beside the data: _SUCCESS, .part-0.crc.
func isHidden(name string) bool { return strings.HasPrefix(name, "_") || strings.HasPrefix(name, ".") }
