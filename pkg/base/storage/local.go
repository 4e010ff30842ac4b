package storage

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

type localDisk struct{}

func (localDisk) Open(path string) (File, error)        { return os.Open(path) }
func (localDisk) Stat(path string) (fs.FileInfo, error) { return os.Stat(path) }
func (localDisk) MkdirAll(dir string) error             { return os.MkdirAll(dir, 0o777) }
func (localDisk) Rename(from, to string) error          { return os.Rename(from, to) }
func (localDisk) RemoveAll(path string) error           { return os.RemoveAll(path) }
func (localDisk) RemoveEmpty(dir string) error          { return os.Remove(dir) }

func (localDisk) List(dir string) ([]fs.FileInfo, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	infos := make([]fs.FileInfo, len(entries))
	for i, entry := range entries {
		// Stat follows links, which the entry's own description does not.
		if infos[i], err = os.Stat(filepath.Join(dir, entry.Name())); err != nil {
			return nil, err
		}
	}
	return infos, nil
}

func (localDisk) Create(path string) (Draft, error) {
	// A device or a pipe must be written through: a rename would replace it.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		return &localDraft{File: file}, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	hidden := filepath.Join(filepath.Dir(path), ".sunder-"+rand.Text())
	file, err := os.OpenFile(hidden, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
	}
	return &localDraft{File: file, final: path}, nil
}

type localDraft struct {
	*os.File
	final string // empty when the file already has its name
}

func (d *localDraft) Commit() error {
	if err := d.Close(); err != nil || d.final == "" {
		return err
	}
	if err := os.Rename(d.Name(), d.final); err != nil {
		return err
	}
	d.final = ""
	return nil
}

func (d *localDraft) Discard() {
	_ = d.Close()
	if d.final != "" {
		_ = os.Remove(d.Name())
	}
}
