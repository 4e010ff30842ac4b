package remote

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"
	"time"

	"github.com/colinmarc/hdfs/v2"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// hdfsSystem serves hdfs:// URLs. The client cannot read or write erasure-coded
// files, and hands those to the shell.
type hdfsSystem struct {
	ctx    context.Context
	client *hdfs.Client
	shell  shell
}

func pathOf(url string) string {
	_, _, inner := split(url)
	return path.Clean(inner)
}

// explain words an error of the client for the user.
func explain(operation, url string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	var exception hdfs.Error
	if errors.As(err, &exception) {
		message, _, _ := strings.Cut(exception.Message(), "\n")
		if err = errors.New(message); strings.Contains(message, "could only be") {
			err = fmt.Errorf("no data node takes the data, so they are down or full: %w", err)
		}
	}
	return &fs.PathError{Op: operation, Path: url, Err: err}
}

// explainTransfer is explain for a call that moves data.
func explainTransfer(operation, url string, err error) error {
	var exception hdfs.Error
	if err == nil || errors.As(err, &exception) || errors.Is(err, fs.ErrPermission) {
		return explain(operation, url, err)
	}
	// The cause is not wrapped: a lost connection must not pass for the file's end.
	return fmt.Errorf("%v; a data node is lost, full or out of reach, see 'hdfs dfsadmin -report'", explain(operation, url, err)) //nolint:errorlint
}

func isErasureCoded(info fs.FileInfo) bool {
	status, ok := info.Sys().(*hdfs.FileStatus)
	return ok && status.GetEcPolicy() != nil
}

// retried repeats a call that is safe to repeat, if its connection broke. The
// client then shuns that name node for five seconds, and tries the others.
func retried[T any](h hdfsSystem, operation, url string, call func(path string) (T, error)) (T, error) {
	result, err := call(pathOf(url))
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || err != nil && strings.Contains(err.Error(), "no available namenodes") {
		select {
		case <-h.ctx.Done():
		case <-time.After(6 * time.Second):
			result, err = call(pathOf(url))
		}
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = fmt.Errorf("the name node has not answered for %.0f s; check that it runs, and its address", nameNodeTimeout.Seconds())
	}
	return result, explain(operation, url, err)
}

func (h hdfsSystem) do(operation, url string, call func(path string) error) error {
	_, err := retried(h, operation, url, func(path string) (any, error) { return nil, call(path) })
	return err
}

func (h hdfsSystem) Stat(url string) (fs.FileInfo, error) {
	return retried(h, "stat", url, h.client.Stat)
}

func (h hdfsSystem) List(url string) ([]fs.FileInfo, error) {
	return retried(h, "list", url, h.client.ReadDir)
}

func (h hdfsSystem) MkdirAll(url string) error {
	return h.do("mkdir", url, func(path string) error { return h.client.MkdirAll(path, 0o755) })
}

func (h hdfsSystem) RemoveAll(url string) error   { return h.do("remove", url, h.client.RemoveAll) }
func (h hdfsSystem) RemoveEmpty(url string) error { return h.do("remove", url, h.client.Remove) }

// Inherit gives a draft the mode of what it will replace, and its group if this user may.
func (h hdfsSystem) Inherit(url string, old fs.FileInfo) error {
	return h.do("chmod", url, func(path string) error {
		if status, ok := old.(*hdfs.FileInfo); ok {
			_ = h.client.Chown(path, "", status.OwnerGroup())
		}
		return h.client.Chmod(path, old.Mode().Perm()|0o700)
	})
}

func (h hdfsSystem) Rename(from, to string) error {
	return explain("rename", from, h.client.Rename(pathOf(from), pathOf(to)))
}

func (h hdfsSystem) Open(url string) (storage.File, error) {
	reader, err := retried(h, "open", url, h.client.Open)
	switch {
	case err != nil:
		return nil, err
	case reader.Stat().IsDir():
		return nil, explain("open", url, errors.New("is a directory"))
	case isErasureCoded(reader.Stat()):
		_ = reader.Close()
		return h.shell.Open(url)
	}
	return newFile(hdfsReader{h.ctx, url, reader}, reader.Stat().Size()), nil
}

// A source gives any bytes that lie within a file.
type source interface {
	io.ReaderAt
	io.Closer
}

func newFile(s source, size int64) storage.File {
	return struct {
		*io.SectionReader
		io.Closer
	}{io.NewSectionReader(s, 0, size), s}
}

type hdfsReader struct {
	ctx context.Context
	url string
	*hdfs.FileReader
}

func (r hdfsReader) ReadAt(data []byte, offset int64) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.FileReader.ReadAt(data, offset)
	return n, explainTransfer("read", r.url, err)
}

func (h hdfsSystem) Create(url string) (storage.Draft, error) {
	dir, err := retried(h, "create", url, func(name string) (fs.FileInfo, error) { return h.client.Stat(path.Dir(name)) })
	if err != nil {
		return nil, err
	}
	if isErasureCoded(dir) {
		return h.shell.Create(url)
	}
	d := &hdfsDraft{hdfsSystem: h, url: url, hidden: path.Join(path.Dir(pathOf(url)), ".sunder-"+rand.Text())}
	if d.writer, err = h.client.Create(d.hidden); err != nil {
		return nil, explain("create", url, err)
	}
	return d, nil
}

type hdfsDraft struct {
	hdfsSystem
	url, hidden string
	writer      *hdfs.FileWriter // nil once the draft is committed or discarded
}

func (d *hdfsDraft) Write(data []byte) (int, error) {
	if err := d.ctx.Err(); err != nil || len(data) == 0 {
		return 0, err
	}
	n, err := d.writer.Write(data)
	return n, explainTransfer("write", d.url, err)
}

func (d *hdfsDraft) Commit() error {
	// The name node closes a file only once a data node has reported its last block.
	err := d.writer.Close()
	for pause := time.Millisecond; hdfs.IsErrReplicating(err) && pause < 10*time.Second; pause *= 2 {
		time.Sleep(pause)
		err = d.writer.Close()
	}
	if err != nil {
		return explainTransfer("write", d.url, err)
	}
	if err := d.client.Rename(d.hidden, pathOf(d.url)); err != nil {
		return explain("write", d.url, err)
	}
	d.writer = nil
	return nil
}

func (d *hdfsDraft) Discard() {
	if d.writer != nil {
		_ = d.writer.Abandon()
		_ = d.client.Remove(d.hidden)
		d.writer = nil
	}
}
