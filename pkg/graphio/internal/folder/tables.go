package folder

import (
	"context"
	"io/fs"
	"net/url"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/progress"
	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// Some tables keep old files beside the current ones, and a log that says which are which.

const deltaLog = "_delta_log"

// tableKind names the kind of table whose top folder has these entries, or is "".
func tableKind(ctx context.Context, dir string, entries []fs.FileInfo) string {
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry fs.FileInfo) bool { return entry.IsDir() && entry.Name() == name })
	}
	switch {
	case has(deltaLog):
		return "Delta"
	case has(".hoodie"):
		return "Hudi"
	case has("snapshot") && has("manifest") && has("schema"):
		return "Paimon"
	case has("metadata"):
		logs, _ := storage.List(ctx, storage.Join(dir, "metadata")) // reading the folder will report a failure
		if slices.ContainsFunc(logs, func(entry fs.FileInfo) bool { return strings.Contains(entry.Name(), ".metadata.json") }) {
			return "Iceberg"
		}
	}
	return ""
}

// noteUnfinished points out the signs that a folder may hold files that are no part of its table.
func noteUnfinished(ctx context.Context, dir string, entries []fs.FileInfo) {
	for _, entry := range entries {
		switch name := entry.Name(); {
		case name == "_temporary":
			progress.Note(ctx, "%s holds _temporary, so the job that writes it may not have finished", dir)
		case name == "_spark_metadata":
			progress.Note(ctx, "%s is written by a Spark stream; all its files are read, even any of a batch that failed", dir)
			return
		case strings.HasPrefix(name, "_started_"):
			progress.Note(ctx, "%s is written by Databricks; all its files are read, even any of a job that failed or was overwritten", dir)
			return
		}
	}
}

func errUnsupportedTable(dir, kind string) error {
	return fault.At(dir, 0, "this is a table in %s format, whose files may hold rows that were deleted or replaced; export it as plain Parquet, or name its data files if no row ever was", kind)
}

// parent is the folder above a path, or "" if that is the working directory or there is none.
func parent(path string) (dir, name string) {
	path = strings.TrimRight(path, "/")
	slash := strings.LastIndexByte(path, '/')
	return path[:slash+1], path[slash+1:]
}

// topFolder climbs from a file to where its table's log would be.
func topFolder(path string) string {
	dir, _ := parent(path)
	for {
		above, name := parent(dir)
		if !strings.Contains(name, "=") && name != "data" {
			return dir
		}
		dir = above
	}
}

// An enclosingTable is the table, if any, that some named files lie in.
type enclosingTable struct {
	kind    string
	current map[string]files.File // of a Delta table, by path
}

// heedTables holds files that were named by a glob or by an inner folder to the log of a table around them.
func (l *lister) heedTables(found []files.File, named bool) (kept []files.File, err error) {
	for _, file := range found {
		top := topFolder(file.Path)
		table, known := l.enclosing[top]
		if !known && !file.Piped && !l.fromLog[file.Path] && (!named || strings.HasSuffix(file.Path, ".parquet")) {
			if table, err = l.findTable(top); err != nil {
				return nil, err
			}
			l.enclosing[top] = table
		}
		current, isCurrent := table.current[file.Path]
		switch {
		case table.kind != "Delta" || l.fromLog[file.Path] || !strings.HasSuffix(file.Path, ".parquet"):
			kept = append(kept, file)
		case isCurrent:
			kept = append(kept, current)
		case named:
			return nil, fault.At(file.Path, 0, "this file lies in a Delta table and is no current part of it; name the table's folder, or copy the file elsewhere")
		}
	}
	return kept, nil
}

func (l *lister) findTable(top string) (table enclosingTable, err error) {
	dir := top
	if dir == "" {
		dir = "."
	}
	// A folder may be large, so it is not listed.
	var entries []fs.FileInfo
	for _, name := range []string{deltaLog, ".hoodie", "metadata"} {
		if entry, err := storage.Stat(l.ctx, storage.Join(dir, name)); err == nil {
			entries = append(entries, entry)
		}
	}
	if table.kind = tableKind(l.ctx, dir, entries); table.kind != "Delta" {
		if table.kind != "" {
			progress.Note(l.ctx, "%s is a table in %s format; the files are read as they are, with any rows that it has deleted or replaced", dir, table.kind)
		}
		return table, nil
	}
	current, err := deltaFiles(l.ctx, dir)
	table.current = map[string]files.File{}
	for _, file := range current {
		if inside, found := strings.CutPrefix(file.Path, strings.TrimSuffix(storage.Join(dir, "x"), "x")); found {
			file.Path = top + inside
		}
		table.current[file.Path] = file
	}
	return table, err
}

// pathConstants reads the folders on a path that are named as Hive does it: "day=2".
func pathConstants(path string) (constants []files.Constant) {
	dir, _ := parent(path)
	for step := range strings.SplitSeq(dir, "/") {
		if name, value, found := strings.Cut(step, "="); found && name != "" {
			if value == "__HIVE_DEFAULT_PARTITION__" {
				value = ""
			}
			constants = append(constants, files.Constant{Name: unescape(name), Value: unescape(value)})
		}
	}
	return constants
}

// markIncidental marks the constants of a path that the user gave, if all files share them: "runs/seed=1/edges".
func markIncidental(list []files.File, given string) {
	for _, constant := range pathConstants(storage.Join(given, "file")) {
		if slices.ContainsFunc(list, func(file files.File) bool { return !slices.Contains(file.Constants, constant) }) {
			continue
		}
		for _, file := range list {
			file.Constants[slices.Index(file.Constants, constant)].Incidental = true
		}
	}
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
