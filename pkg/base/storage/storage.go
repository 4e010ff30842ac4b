// Package storage reads and writes files by path, on the local disk or, for a
// path with a scheme such as hdfs://, on a cluster.
//
// It serves Sunder's own binaries and is not a stable API.
package storage

import (
	"context"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
)

// A File is open for reading, by one goroutine at a time.
type File interface {
	io.ReadSeekCloser
	io.ReaderAt
}

// A Draft is a file being written. It appears under its name whole, on Commit,
// or not at all. Writes are not buffered.
type Draft interface {
	io.Writer
	// Commit closes the file and puts it in place of any that has its name.
	Commit() error
	// Discard removes the file unless it was committed, so it suits a defer.
	Discard()
}

// fileSystem is one place where files live. Missing files give fs.ErrNotExist.
type fileSystem interface {
	Open(path string) (File, error)
	Create(path string) (Draft, error)
	Stat(path string) (fs.FileInfo, error)
	List(dir string) ([]fs.FileInfo, error)
	MkdirAll(dir string) error
	Rename(from, to string) error
	RemoveAll(path string) error
	RemoveEmpty(dir string) error
}

// IsLocal reports whether path is on the local disk, which is so if it has no scheme.
func IsLocal(path string) bool {
	return !strings.Contains(path, "://")
}

// Join appends names to a folder's path, and keeps its scheme.
func Join(dir string, names ...string) string {
	if IsLocal(dir) {
		return filepath.Join(append([]string{dir}, names...)...)
	}
	return strings.TrimSuffix(dir, "/") + "/" + strings.Join(names, "/")
}

// Abs spells a path so that it does not depend on the working directory.
func Abs(path string) (string, error) {
	if IsLocal(path) {
		return filepath.Abs(path)
	}
	return strings.TrimSuffix(path, "/"), nil
}

// Open opens a file for reading.
func Open(ctx context.Context, path string) (File, error) {
	return systemOf(ctx, path).Open(path)
}

// Create starts a file in a folder that exists.
func Create(ctx context.Context, path string) (Draft, error) {
	return systemOf(ctx, path).Create(path)
}

// Stat describes a file or folder.
func Stat(ctx context.Context, path string) (fs.FileInfo, error) {
	return systemOf(ctx, path).Stat(path)
}

// List describes the entries of a folder, sorted by name.
func List(ctx context.Context, dir string) ([]fs.FileInfo, error) {
	return systemOf(ctx, dir).List(dir)
}

// MkdirAll makes a folder and its parents.
func MkdirAll(ctx context.Context, dir string) error {
	return systemOf(ctx, dir).MkdirAll(dir)
}

// Rename moves a file or folder within one file system.
func Rename(ctx context.Context, from, to string) error {
	return systemOf(ctx, from).Rename(from, to)
}

// RemoveAll deletes a file or a folder with its content. A missing one is no error.
func RemoveAll(ctx context.Context, path string) error {
	return systemOf(ctx, path).RemoveAll(path)
}

// RemoveEmpty deletes a folder, and fails if there is anything in it.
func RemoveEmpty(ctx context.Context, dir string) error {
	return systemOf(ctx, dir).RemoveEmpty(dir)
}

func systemOf(_ context.Context, _ string) fileSystem {
	return localDisk{}
}
