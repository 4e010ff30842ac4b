package storage

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Write makes a file from what fill writes, whole or not at all. An error of
// the writer sticks and is returned at the end, so fill need not check each write.
func Write(ctx context.Context, path string, fill func(*bufio.Writer) error) error {
	draft, err := Create(ctx, path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	out := bufio.NewWriterSize(draft, 256<<10)
	if err := fill(out); err != nil {
		return err
	}
	if err := out.Flush(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return draft.Commit()
}

// WriteFile makes a small file, whole or not at all.
func WriteFile(ctx context.Context, path string, content []byte) error {
	return Write(ctx, path, func(out *bufio.Writer) error {
		_, err := out.Write(content)
		return err
	})
}

// ReadFile reads a small file.
func ReadFile(ctx context.Context, path string) ([]byte, error) {
	file, err := Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

// A DataFile is one file of a data set.
type DataFile struct {
	Path string
	Size int64
}

// DataFiles lists a data set as Hadoop reads it: path itself if it is a file,
// or else the files in it whose names start with neither "_" nor ".", by name.
func DataFiles(ctx context.Context, path string) ([]DataFile, error) {
	info, err := Stat(ctx, path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return []DataFile{{path, info.Size()}}, nil
	}
	entries, err := List(ctx, path)
	if err != nil {
		return nil, err
	}
	var files []DataFile
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && !strings.HasPrefix(name, "_") && !strings.HasPrefix(name, ".") {
			files = append(files, DataFile{Join(path, name), entry.Size()})
		}
	}
	return files, nil
}

// Show makes a file readable at a local path: by a link, or else by a copy. The
// copy is executable, like every file that YARN gives a task.
func Show(ctx context.Context, path, local string) error {
	if IsLocal(path) {
		target, err := filepath.Abs(path)
		if err == nil {
			_, err = os.Stat(target)
		}
		if err != nil {
			return err
		}
		return os.Symlink(target, local)
	}
	if err := Copy(ctx, path, local); err != nil {
		return err
	}
	return os.Chmod(local, 0o555)
}

// Copy copies a file, within one file system or from one to another.
func Copy(ctx context.Context, from, to string) error {
	source, err := Open(ctx, from)
	if err != nil {
		return err
	}
	defer source.Close()
	return Write(ctx, to, func(out *bufio.Writer) error {
		_, err := io.Copy(out, source)
		return err
	})
}
